package syntax

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// An axis is a numeric part of a point or a box. Limit bounds it in degrees, and is 0 for a height.
type axis struct {
	name  string
	limit float64
}

// Point checks a DCMI Point.
func Point(value string) *Fault {
	_, err := coordinates(value, axis{"east", 180}, axis{"north", 90}, axis{"elevation", 0})
	if err != nil {
		return faultf("not a DCMI Point: %v", err)
	}
	return nil
}

// Box checks a DCMI Box. Its west limit may exceed its east limit, as it does across the 180th meridian.
func Box(value string) *Fault {
	at, err := coordinates(value, axis{"northlimit", 90}, axis{"eastlimit", 180}, axis{"southlimit", 90},
		axis{"westlimit", 180}, axis{"uplimit", 0}, axis{"downlimit", 0})
	if err != nil {
		return faultf("not a DCMI Box: %v", err)
	}
	for _, pair := range [][2]string{{"northlimit", "southlimit"}, {"uplimit", "downlimit"}} {
		high, hasHigh := at[pair[0]]
		low, hasLow := at[pair[1]]
		if hasHigh && hasLow && high < low {
			return faultf("not a DCMI Box: %s is less than %s", pair[0], pair[1])
		}
	}
	return nil
}

func coordinates(value string, axes ...axis) (map[string]float64, error) {
	var names []string
	for _, a := range axes {
		names = append(names, a.name)
	}
	parsed, err := parseLabelled(value, append(names, "units", "zunits", "projection", "name")...)
	if err != nil {
		return nil, err
	}
	units, _ := parsed.Get("units")
	_, projected := parsed.Get("projection")
	inDegrees := strings.Contains(strings.ToLower(units), "deg") || (units == "" && !projected)

	numbers := map[string]float64{}
	for _, a := range axes {
		text, ok := parsed.Get(a.name)
		if !ok {
			continue
		}
		number, err := strconv.ParseFloat(text, 64)
		switch {
		case err != nil || math.IsNaN(number) || math.IsInf(number, 0):
			return nil, fmt.Errorf("%s is %q, not a number such as -1.25", a.name, text)
		case inDegrees && a.limit > 0 && math.Abs(number) > a.limit:
			return nil, fmt.Errorf("%s is %s, beyond %g degrees", a.name, text, a.limit)
		}
		numbers[a.name] = number
	}
	if len(numbers) == 0 {
		return nil, fmt.Errorf("it has neither %s nor %s", axes[0].name, axes[1].name)
	}
	return numbers, nil
}
