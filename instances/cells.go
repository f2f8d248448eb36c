package instances

import (
	"fmt"
	"strings"
)

// A row is one record of a table.
type row struct {
	line  int // where it starts
	cells []string
}

func (r row) cell(i int) string {
	if i < 0 || i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// width counts the cells up to the last that is not empty.
func (r row) width() int {
	w := len(r.cells)
	for w > 0 && r.cells[w-1] == "" {
		w--
	}
	return w
}

func (r row) filled() (n int) {
	for _, c := range r.cells {
		if c != "" {
			n++
		}
	}
	return n
}

// A rowReader divides text into rows and cells. It differs from encoding/csv
// in what people's files need: runs of blanks as a separator, R's backslashed
// quotes, networkx's attribute dictionaries, and no copying.
type rowReader struct {
	lines
	p         *parser
	separator Separator
	marks     string // that start a comment
	margin    int    // empty columns on the left, which are cut off
	row       row    // valid until the next scan
	store     []string
	err       error
	doubtful  tally // comments that have the shape of a row
}

// fork returns a reader that goes on from the same place.
func (r *rowReader) fork() *rowReader {
	other := *r
	other.store = nil
	return &other
}

// scan reads the next row that has anything in it.
func (r *rowReader) scan() bool {
	for r.err == nil {
		before := r.rest
		line, ok := r.next()
		if !ok {
			break
		}
		if text := skipBlanks(line); text == "" {
			continue
		} else if isComment(text, r.marks) {
			if couldBeRow(text, r.separator) {
				r.doubtful.add(r.line)
			}
			continue
		}
		r.row.line = r.line
		if r.separator == ' ' {
			r.splitBlanks(line)
		} else {
			r.splitAt(line, before)
		}
		if len(r.store) > r.p.limits.columns {
			r.err = r.p.errorAt(r.row.line, fmt.Sprintf("the row has more than %d columns, which is the limit", r.p.limits.columns))
		}
		r.row.cells = r.store
		if r.margin > 0 && (row{cells: r.store[:min(r.margin, len(r.store))]}).width() == 0 {
			r.row.cells = r.store[min(r.margin, len(r.store)):]
		}
		if r.err == nil && r.row.width() > 0 {
			return true
		}
	}
	return false
}

func isComment(text, marks string) bool {
	if c := text[0]; c != '#' && c != '%' && c != '/' || strings.IndexByte(marks, c) < 0 {
		return false
	}
	if text[0] == '/' {
		return strings.HasPrefix(text, "// ")
	}
	return !startsWithCellError(text)
}

// startsWithCellError knows what spreadsheets write for a failed formula.
func startsWithCellError(text string) bool {
	for _, code := range [...]string{"#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"} {
		if strings.HasPrefix(text, code) {
			return true
		}
	}
	return false
}

// couldBeRow reports whether a comment might be a row that starts with a name
// such as "#tag".
func couldBeRow(comment string, s Separator) bool {
	if len(comment) < 2 || !isLetter(comment[1]) && !isDigit(comment[1]) && comment[1] < 0x80 {
		return false
	}
	if s == ' ' {
		return strings.ContainsAny(trim(comment), " \t")
	}
	return strings.IndexByte(comment, byte(s)) >= 0
}

func (r *rowReader) splitBlanks(line string) {
	r.store = r.store[:0]
	for line = skipBlanks(line); line != "" && len(r.store) <= r.p.limits.columns; line = skipBlanks(line) {
		var cell string
		switch c := line[0]; {
		case len(r.store) >= 2 && (c == '#' || c == '%'):
			return
		case len(r.store) >= 2 && c == '{':
			cell, line = trim(line), ""
		case c == '"':
			var state quoteState
			if cell, line, state = unquote(line, ' '); state != quoteClosed {
				r.err = r.p.errorAt(r.line, "a quote is not closed, or text follows it without a space")
				return
			}
		default:
			cell, line = cutWord(line)
			cell = trim(cell)
		}
		r.store = append(r.store, cell)
	}
}

// splitAt takes the line, and the text from its start onwards, since a quoted
// cell may go on in the next lines.
func (r *rowReader) splitAt(line, onwards string) {
	r.store = r.store[:0]
	separator := byte(r.separator)
	for len(r.store) <= r.p.limits.columns {
		start := 0
		for start < len(line) && line[start] == ' ' {
			start++
		}
		if start < len(line) && line[start] == '"' {
			cell, rest, state := unquote(onwards[start:], r.separator)
			used := len(onwards) - len(rest)
			switch {
			case state == quoteOpen || state == quoteStray && used > len(line):
				r.err = r.p.errorAt(r.line, "a quote is not closed")
				return
			case state == quoteClosed:
				if used > len(line) {
					r.line += strings.Count(onwards[:used], "\n")
					line, r.rest, _ = strings.Cut(rest, "\n")
				} else {
					line = line[used:]
				}
				r.store = append(r.store, cell)
				if line == "" {
					return
				}
				line, onwards = line[1:], rest[1:]
				continue
			}
			// A cell such as `"Pip" Drax` is taken as it stands.
		}
		end := strings.IndexByte(line, separator)
		if end < 0 || len(r.store) >= 2 && line[start] == '{' && strings.HasSuffix(line, "}") {
			r.store = append(r.store, trim(line))
			return
		}
		r.store = append(r.store, trim(line[:end]))
		line, onwards = line[end+1:], onwards[end+1:]
	}
}

type quoteState uint8

const (
	quoteClosed quoteState = iota // and the cell ends there
	quoteStray                    // closed, but the cell goes on
	quoteOpen
)

// unquote reads the quoted cell at the start of text. What it leaves starts
// with the separator or the line end, if the state is quoteClosed.
func unquote(text string, s Separator) (cell, rest string, state quoteState) {
	endsCell := func(after string) (string, bool) {
		if s == ' ' {
			return after, after == "" || isBlank(after[0])
		}
		after = strings.TrimLeft(after, " ")
		return after, after == "" || after[0] == byte(s) || after[0] == '\n'
	}
	var unescaped []byte
	for text = text[1:]; ; {
		at := strings.IndexByte(text, '"')
		if at < 0 {
			return "", "", quoteOpen
		}
		piece, after := text[:at], text[at+1:]
		rest, ends := endsCell(after)
		backslashed := strings.HasSuffix(piece, `\`)
		if backslashed && strings.HasPrefix(after, `"`) {
			// `\""` is an escaped quote and the end only if the cell does end.
			_, backslashed = endsCell(after[1:])
		}
		switch {
		case backslashed && !ends:
			unescaped, text = append(append(unescaped, piece[:at-1]...), '"'), after
		case strings.HasPrefix(after, `"`):
			unescaped, text = append(unescaped, text[:at+1]...), after[1:]
		case !ends:
			return "", after, quoteStray
		case unescaped == nil:
			return trim(piece), rest, quoteClosed
		default:
			return trim(string(unescaped) + piece), rest, quoteClosed
		}
	}
}
