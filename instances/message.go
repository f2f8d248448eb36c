package instances

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A ParseError says why a file cannot be read as a graph. Its message is one
// line and holds no control characters.
type ParseError struct {
	File  string
	Line  int // from 1; 0 if the cause lies in no one line
	Cause string
}

func (e *ParseError) Error() string {
	if e.Line == 0 {
		return printable(e.File + ": " + e.Cause)
	}
	return printable(fmt.Sprintf("%s: line %d: %s", e.File, e.Line, e.Cause))
}

// printable escapes whatever a terminal would act on.
func printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// quote shows a piece of a file in a message.
func quote(s string) string { return strconv.Quote(shorten(s, 40)) }

func shorten(s string, most int) string {
	if len(s) <= most {
		return s
	}
	for most > 0 && !utf8.RuneStart(s[most]) {
		most--
	}
	return s[:most] + "..."
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

func join(formats []Format) string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = string(f)
	}
	return strings.Join(names, ", ")
}
