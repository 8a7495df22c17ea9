package decisions

import (
	"database/sql/driver"
	"encoding/json"
	"fmt"
)

// A column reads or writes a value as JSON text.
type column[T any] struct{ value *T }

func asJSON[T any](value *T) column[T] { return column[T]{value} }

func (c column[T]) Value() (driver.Value, error) {
	text, err := json.Marshal(c.value)
	return string(text), err
}

func (c column[T]) Scan(stored any) error {
	text, ok := stored.(string)
	if !ok {
		return fmt.Errorf("a %T stands where text belongs", stored)
	}
	return json.Unmarshal([]byte(text), c.value)
}
