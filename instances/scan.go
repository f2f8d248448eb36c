package instances

import (
	"context"
	"math"
	"strconv"
	"strings"
)

// lines is a place in a text. A copy looks ahead without moving the original.
type lines struct {
	ctx  context.Context
	rest string
	line int // the number of the line returned last
}

// next returns the next line. Once ctx has ended it reports the end of the
// text, and parser.read and parser.finish then return ctx's error.
func (l *lines) next() (line string, ok bool) {
	if l.rest == "" || l.cancelled() {
		return "", false
	}
	l.line++
	if end := strings.IndexByte(l.rest, '\n'); end >= 0 {
		line, l.rest = l.rest[:end], l.rest[end+1:]
	} else {
		line, l.rest = l.rest, ""
	}
	return line, true
}

func (l *lines) cancelled() bool { return l.line%256 == 255 && l.ctx.Err() != nil }

// content returns the next line that is neither blank nor starts with one of
// the comment marks, without the space around it.
func (l *lines) content(marks string) (line string, ok bool) {
	for line, ok = l.next(); ok; line, ok = l.next() {
		if line = trim(line); line != "" && strings.IndexByte(marks, line[0]) < 0 {
			return line, true
		}
	}
	return "", false
}

// firstContent is content for the start of a text.
func firstContent(text, marks string) string {
	for line := range strings.Lines(text) {
		if line = trim(line); line != "" && strings.IndexByte(marks, line[0]) < 0 {
			return line
		}
	}
	return ""
}

// nearTop reports whether one of the first lines, trimmed, passes a test.
func nearTop(text string, test func(line string) bool) bool {
	for i := 0; i < 20 && text != ""; i++ {
		var line string
		if line, text, _ = strings.Cut(text, "\n"); test(trim(line)) {
			return true
		}
	}
	return false
}

func lastLine(text string) string {
	text = trim(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}

func isBlank(c byte) bool  { return c == ' ' || c == '\t' }
func isDigit(c byte) bool  { return c-'0' <= 9 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// trim also removes no-break spaces, which come with text pasted from the web.
func trim(s string) string {
	if s != "" && s[0]-'!' < 0x5f && s[len(s)-1]-'!' < 0x5f {
		return s // printable ASCII at both ends, as nearly always
	}
	return strings.TrimSpace(s)
}

func skipBlanks(s string) string {
	for s != "" && isBlank(s[0]) {
		s = s[1:]
	}
	return s
}

// cutWord returns the first run of characters that are not blanks.
func cutWord(s string) (word, rest string) {
	s = skipBlanks(s)
	end := 0
	for end < len(s) && !isBlank(s[end]) {
		end++
	}
	return s[:end], s[end:]
}

func hasPrefixFold(s, prefix string) bool {
	return len(s) >= len(prefix) && strings.EqualFold(s[:len(prefix)], prefix)
}

func isDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// natural reads a whole number that has no sign.
func natural(s string) (int, bool) {
	if s == "" || len(s) > 18 {
		return 0, false
	}
	var n int64
	for i := range len(s) {
		if !isDigit(s[i]) {
			return 0, false
		}
		n = 10*n + int64(s[i]-'0')
	}
	return int(n), n <= math.MaxInt
}

// number reads a finite number with a decimal point or comma. It takes no
// words, since Nan and Inf can be names.
func number(s string) (float64, bool) {
	if x, ok := shortDecimal(s); ok {
		return x, true
	}
	if s == "" || !isDigit(s[len(s)-1]) && s[len(s)-1] != '.' || isLetter(s[0]) || strings.ContainsAny(s, "_xX") {
		return 0, false
	}
	s = strings.Replace(strings.Replace(s, ",", ".", 1), "\u2212", "-", 1)
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil
}

// shortDecimal reads up to 15 digits with at most one point. Both sides of the
// division are then exact, so it rounds as strconv.ParseFloat does.
func shortDecimal(s string) (float64, bool) {
	if s == "" || s == "." || len(s) > 15 {
		return 0, false
	}
	var digits, scale int64
	for i := range len(s) {
		switch {
		case isDigit(s[i]):
			digits, scale = 10*digits+int64(s[i]-'0'), 10*scale
		case s[i] == '.' && scale == 0:
			scale = 1
		default:
			return 0, false
		}
	}
	return float64(digits) / float64(max(scale, 1)), true
}

func isNumber(s string) bool {
	_, ok := number(s)
	return ok
}

// isMissing knows how R, pandas, databases and people write "no value".
func isMissing(s string) bool {
	switch s {
	case "", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "-", ".", "?":
		return true
	}
	return false
}
