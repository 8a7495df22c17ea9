package ordered

import (
	"errors"
	"iter"
	"strings"
	"testing"
)

func count(n int, end error) iter.Seq2[int, error] {
	return func(yield func(int, error) bool) {
		for i := range n {
			if !yield(i, nil) {
				return
			}
		}
		if end != nil {
			yield(0, end)
		}
	}
}

func double(i int) (int, error) { return 2 * i, nil }

func TestResultsBeforeAReadErrorArriveInOrder(t *testing.T) {
	cut := errors.New("cut off")
	seen := 0
	err := Map(t.Context(), count(1001, cut), double, func(result int) error {
		if result != 2*seen {
			t.Errorf("result %d is %d", seen, result)
		}
		seen++
		return nil
	})
	if !errors.Is(err, cut) || seen != 1001 {
		t.Errorf("got %d results and %v", seen, err)
	}
}

func TestAFailedEmitStopsTheInput(t *testing.T) {
	full := errors.New("disk full")
	if err := Map(t.Context(), count(1<<30, nil), double, func(int) error { return full }); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if err, _ := recover().(error); err == nil || !strings.Contains(err.Error(), "boom") {
			t.Errorf("recovered %v", err)
		}
	}()
	_ = Map(t.Context(), count(100, nil), func(int) (int, error) { panic("boom") }, func(int) error { return nil })
}
