package instances

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A wideEncoding is UTF-16 or UTF-32. The zero value is neither.
type wideEncoding struct {
	unit      int // bytes
	bigEndian bool
}

// wideEncodingOf goes by the byte-order mark or, without one, by the zero
// bytes that ASCII characters leave on one side.
func wideEncodingOf(head []byte) wideEncoding {
	for _, bom := range []struct {
		mark string
		is   wideEncoding
	}{
		{"\xff\xfe\x00\x00", wideEncoding{4, false}},
		{"\x00\x00\xfe\xff", wideEncoding{4, true}},
		{"\xff\xfe", wideEncoding{2, false}},
		{"\xfe\xff", wideEncoding{2, true}},
	} {
		if bytes.HasPrefix(head, []byte(bom.mark)) {
			return bom.is
		}
	}
	var ascii [2]int
	for i := 0; i+1 < len(head); i += 2 {
		for side := range 2 {
			if c := head[i+side]; head[i+1-side] == 0 && (c >= ' ' && c < 0x7f || c >= '\t' && c <= '\r') {
				ascii[side]++
			}
		}
	}
	for side := range 2 {
		if ascii[side] > 1+len(head)/16 && ascii[side] > 4*ascii[1-side] {
			return wideEncoding{2, side == 1}
		}
	}
	return wideEncoding{}
}

// decode returns raw as UTF-8 with "\n" line ends. Text that is so already is
// not copied.
func (p *parser) decode(raw string, wide wideEncoding) (string, error) {
	text := raw
	if wide.unit != 0 {
		var ok bool
		if text, ok = wide.decode(raw); !ok {
			return "", p.errorAt(1+strings.Count(text, "\n"), fmt.Sprintf("the UTF-%d text is damaged or cut short", 8*wide.unit))
		}
	}
	// Files that were joined end to end have byte-order marks inside them.
	text = strings.ReplaceAll(text, "\ufeff", "")
	text = unifyLineEnds(strings.TrimSuffix(text, "\x1a"))
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", p.errorAt(1+strings.Count(text[:at], "\n"), "the file is binary, not a text graph format: it has a zero byte")
	}
	if !utf8.ValidString(text) {
		text = p.decodeWindows1252(text)
	}
	return text, nil
}

// decode returns as much as is valid, and whether that was all.
func (e wideEncoding) decode(raw string) (string, bool) {
	var text strings.Builder
	text.Grow(len(raw) / e.unit)
	next := func() (r rune) {
		if len(raw) < e.unit {
			return -1
		}
		for i := range e.unit {
			if !e.bigEndian {
				i = e.unit - 1 - i
			}
			r = r<<8 | rune(raw[i])
		}
		raw = raw[e.unit:]
		return r
	}
	for raw != "" {
		r := next()
		if utf16.IsSurrogate(r) {
			if r = utf16.DecodeRune(r, next()); r == utf8.RuneError {
				r = -1
			}
		}
		if !utf8.ValidRune(r) {
			return text.String(), false
		}
		text.WriteRune(r)
	}
	return text.String(), true
}

// unifyLineEnds also knows CR CR LF, which Python's csv module writes on
// Windows.
func unifyLineEnds(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	var unified strings.Builder
	unified.Grow(len(text))
	for {
		line, rest, found := strings.Cut(text, "\r")
		unified.WriteString(line)
		if !found {
			return unified.String()
		}
		unified.WriteByte('\n')
		if text, found = strings.CutPrefix(rest, "\n"); !found {
			text = strings.TrimPrefix(rest, "\r\n")
		}
	}
}

// decodeWindows1252 decides line by line, so that a name stays one vertex when
// rows in the two encodings have been pasted together.
func (p *parser) decodeWindows1252(raw string) string {
	var text strings.Builder
	text.Grow(len(raw) + len(raw)/8)
	mixed := false
	for line := range strings.Lines(raw) {
		if utf8.ValidString(line) {
			mixed = mixed || utf8.RuneCountInString(line) < len(line)
			text.WriteString(line)
			continue
		}
		for _, c := range []byte(line) {
			r := charmap.Windows1252.DecodeByte(c)
			if r == utf8.RuneError {
				r = rune(c) // the five unassigned bytes must stay distinct
			}
			text.WriteRune(r)
		}
	}
	p.note("not UTF-8, so read as Windows-1252")
	if mixed {
		p.warn(0, "some lines are UTF-8 and some are not; check the names, or save the file again as UTF-8")
	}
	return text.String()
}
