package tomo

import (
	"fmt"
	"slices"
	"strings"
)

// choices names the values 0, 1, ... of an enumeration.
type choices[T ~int] struct {
	noun  string
	names []string
}

func (c choices[T]) parse(text string) (T, error) {
	i := slices.Index(c.names, strings.ToLower(strings.TrimSpace(text)))
	if i < 0 {
		return 0, fmt.Errorf("unknown %s %q: choose from %s", c.noun, text, strings.Join(c.names, ", "))
	}
	return T(i), nil
}

func (c choices[T]) validate(v T) error {
	if v < 0 || int(v) >= len(c.names) {
		return fmt.Errorf("unknown %s %d: choose from %s", c.noun, int(v), strings.Join(c.names, ", "))
	}
	return nil
}

func (c choices[T]) name(v T) string {
	if c.validate(v) != nil {
		return fmt.Sprintf("%s(%d)", c.noun, int(v))
	}
	return c.names[v]
}
