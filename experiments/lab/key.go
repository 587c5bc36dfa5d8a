package lab

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fpflow/internal/table"
	"fpflow/internal/textfile"
)

// Key is the name under which the user changes a setting, with the values that it may take.
type Key struct {
	Name     string
	Min, Max float64 // of each number
	// A list is a set, such as the N of a sweep: any length, no repeats, and sorted upwards
	// unless the plan's own value falls. Tuple makes it a list of fixed length and order,
	// such as a point, for which a single number stands for all.
	Tuple bool
}

// Number is the type of a setting that has a key.
type Number interface {
	int | float64 | []int | []float64
}

// longestList keeps a sweep over several lists to a size that can be planned and drawn.
const longestList = 50

// shape is what a Number holds, whatever its type.
type shape struct {
	numbers     []float64
	whole, list bool
}

func shapeOf[T Number](value T) (s shape) {
	switch value := any(value).(type) {
	case int:
		s.numbers, s.whole = []float64{float64(value)}, true
	case float64:
		s.numbers = []float64{value}
	case []int:
		for _, n := range value {
			s.numbers = append(s.numbers, float64(n))
		}
		s.whole, s.list = true, true
	case []float64:
		s.numbers, s.list = value, true
	}
	return s
}

func valueOf[T Number](numbers []float64) (value T) {
	switch value := any(&value).(type) {
	case *int:
		*value = int(numbers[0])
	case *float64:
		*value = numbers[0]
	case *[]int:
		for _, x := range numbers {
			*value = append(*value, int(x))
		}
	case *[]float64:
		*value = numbers
	}
	return value
}

// parse reads the user's text as a value that can stand in for old.
func parse[T Number](key Key, text string, old T) (T, error) {
	want := shapeOf(old)
	var numbers []float64
	for item := range strings.SplitSeq(text, ",") {
		x, err := key.number(item, want.whole)
		if err != nil {
			return old, fmt.Errorf("%w; it takes %s", err, describe(key, old))
		}
		numbers = append(numbers, x)
	}
	switch {
	case key.Tuple && len(numbers) == 1:
		numbers = slices.Repeat(numbers, len(want.numbers))
	case key.Tuple && len(numbers) != len(want.numbers), !want.list && len(numbers) > 1:
		return old, fmt.Errorf("%d numbers are given; it takes %s", len(numbers), describe(key, old))
	case len(numbers) > longestList:
		return old, fmt.Errorf("%d numbers are given; it takes at most %d", len(numbers), longestList)
	case !key.Tuple:
		slices.Sort(numbers)
		for i, x := range numbers[1:] {
			if table.Format(x) == table.Format(numbers[i]) { // the tables could not tell their rows apart
				return old, fmt.Errorf("%s is listed twice", table.Format(x))
			}
		}
		if !slices.IsSorted(want.numbers) {
			slices.Reverse(numbers)
		}
	}
	return valueOf[T](numbers), nil
}

func (k Key) number(text string, whole bool) (float64, error) {
	x, isNumber := table.Number(text)
	switch {
	case text == "":
		return 0, errors.New("a number is missing")
	case !isNumber:
		return 0, fmt.Errorf("%s is not a finite number", textfile.Quote(text))
	case x <= 0 && k.Min > 0:
		return 0, fmt.Errorf("%g is not positive", x)
	case x < k.Min:
		return 0, fmt.Errorf("%g is too small", x)
	case x > k.Max:
		return 0, fmt.Errorf("%g is too large", x)
	case whole && x != math.Trunc(x):
		return 0, fmt.Errorf("%g is not a whole number", x)
	}
	return x, nil
}

// describe says in words what may stand in for a value.
func describe[T Number](key Key, value T) string {
	s, noun := shapeOf(value), "number"
	if s.whole {
		noun = "whole number"
	}
	bounds := "from " + s.format(key.Min) + " to " + s.format(key.Max)
	switch {
	case key.Tuple && len(s.numbers) > 1:
		return fmt.Sprintf("1 or %d %ss %s", len(s.numbers), noun, bounds)
	case s.list && !key.Tuple:
		return fmt.Sprintf("%ss %s", noun, bounds)
	}
	return fmt.Sprintf("a %s %s", noun, bounds)
}

// exactly writes a value with all its digits, so that two values never share a place in the cache.
func exactly[T Number](value T, separator string) string {
	s := shapeOf(value)
	items := make([]string, len(s.numbers))
	for i, x := range s.numbers {
		items[i] = s.format(x)
	}
	return strings.Join(items, separator)
}

func (s shape) format(x float64) string {
	if s.whole {
		return strconv.Itoa(int(x))
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
