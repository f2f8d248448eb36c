package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub/internal/grace"
)

// A value parses the text of a flag straight into a typed variable.
type value struct {
	set     func(string) error
	text    string   // the last one set: cli passes it on to the flag's alias
	choices []string // for completion
	single  bool     // a second value takes the place of the first
}

func (v *value) String() string { return v.text }

func (v *value) Set(text string) error {
	v.text = text
	return v.set(text)
}

// A kind is a type of flag value.
type kind[T any] struct {
	parse   func(string) (T, error)
	choices []string
}

// flag returns a flag that sets *to, whose present value is the default.
func (k kind[T]) flag(to *T, name, usage string) *cli.GenericFlag {
	initial := fmt.Sprint(*to)
	if zero := *new(T); initial == fmt.Sprint(zero) {
		initial = ""
	}
	return single(k.bind(name, usage, initial, func(text string) (err error) {
		*to, err = k.parse(text)
		return err
	}))
}

// single marks a flag from bind as one that keeps only its last value.
func single(flag *cli.GenericFlag) *cli.GenericFlag {
	flag.Value.(*value).single = true
	return flag
}

// isList reports whether a flag keeps every value that it is given.
func isList(flag cli.Flag) bool {
	generic, takesValue := flag.(*cli.GenericFlag)
	return takesValue && !generic.Value.(*value).single
}

// repeated returns a flag that may be repeated, and takes each value whole.
func (k kind[T]) repeated(to *[]T, name, usage string) *cli.GenericFlag {
	return k.bind(name, usage, "", func(text string) error {
		v, err := k.parse(text)
		*to = append(*to, v)
		return err
	})
}

// list returns a flag that may be repeated, and takes several values with commas.
func (k kind[T]) list(to *[]T, name, usage string) *cli.GenericFlag {
	return k.bind(name, usage, "", func(text string) error {
		for part := range strings.SplitSeq(text, ",") {
			v, err := k.parse(part)
			if err != nil {
				return err
			}
			*to = append(*to, v)
		}
		return nil
	})
}

func (k kind[T]) bind(name, usage, initial string, set func(string) error) *cli.GenericFlag {
	if k.choices != nil {
		usage += ": " + strings.Join(k.choices, ", ")
	}
	return &cli.GenericFlag{Name: name, Usage: usage, Value: &value{set: set, text: initial, choices: k.choices}}
}

// oneOf takes one of the given names.
func oneOf[Name ~string](names ...Name) kind[Name] {
	k := kind[Name]{}
	for _, name := range names {
		k.choices = append(k.choices, string(name))
	}
	k.parse = func(text string) (Name, error) {
		for _, name := range names {
			if text == string(name) {
				return name, nil
			}
		}
		return "", errors.New("unknown" + suggest(text, k.choices, "use one of "+strings.Join(k.choices, ", ")))
	}
	return k
}

// atLeast takes a whole number.
func atLeast(least int) kind[int] {
	return kind[int]{parse: func(text string) (int, error) {
		n, err := strconv.ParseInt(text, 10, 32)
		if err != nil || int(n) < least {
			return 0, fmt.Errorf("it must be a whole number, at least %d and at most %d", least, math.MaxInt32)
		}
		return int(n), nil
	}}
}

func number() kind[float64] {
	return kind[float64]{parse: func(text string) (float64, error) {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			return 0, errors.New("it must be a number, such as 0.25")
		}
		return x, nil
	}}
}

// words takes any text but the empty one, which is more likely an unset shell
// variable than a wish for the default.
func words() kind[string] {
	return kind[string]{parse: func(text string) (string, error) {
		if text == "" {
			return "", errors.New("it must not be empty")
		}
		return text, nil
	}}
}

func toggle(to *bool, name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, Destination: to, DisableDefaultText: true}
}

// labelsFlag may be repeated. A comma is part of a label.
func labelsFlag(to *[]string, name, usage string) cli.Flag {
	return words().bind(name, usage, "", func(label string) error {
		*to = append(*to, label)
		return nil
	})
}

func kFlag(to *int) cli.Flag {
	*to = 2
	return atLeast(1).flag(to, "k", "the largest diameter, `K`")
}

func seedFlag(to *uint64, usage string) cli.Flag {
	*to = 1
	return kind[uint64]{parse: func(text string) (uint64, error) {
		seed, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return 0, errors.New("it must be a whole number, at least 0")
		}
		return seed, nil
	}}.flag(to, "seed", usage)
}

func outputFlag(to *string, usage string) cli.Flag {
	flag := words().flag(to, "output", usage)
	flag.Aliases = []string{"o"}
	return flag
}

// A timeLimit of zero is none.
type timeLimit time.Duration

func (t timeLimit) String() string { return time.Duration(t).String() }

func (t *timeLimit) flag(usage string) cli.Flag {
	return period().flag((*time.Duration)(t), "time-limit", usage)
}

// period takes a time such as 90s, or a number of seconds.
func period() kind[time.Duration] {
	return kind[time.Duration]{parse: func(text string) (time.Duration, error) {
		d, err := time.ParseDuration(text)
		if err != nil {
			d, err = time.ParseDuration(text + "s")
		}
		if err != nil || d < 0 {
			return 0, errors.New("it must be a time such as 90s, 10m or 2h")
		}
		return d, nil
	}}
}

func (t timeLimit) start(ctx context.Context) (context.Context, context.CancelFunc) {
	return grace.Within(ctx, time.Duration(t))
}
