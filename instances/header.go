package instances

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// columns says where the parts of a tie stand in a row; -1 is nowhere.
type columns struct {
	ends   [2]int
	weight int
	kind   int      // Gephi's Directed or Undirected
	names  []string // the header, or nil
}

// fold leaves the letters and digits of a name, in lower case.
func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// endHeaders pairs the usual headers of an edge's two ends, the surest first.
var endHeaders = [...][2]string{
	{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "trg"}, {"src", "tgt"},
	{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"ego", "alter"},
	{"sender", "receiver"}, {"sender", "recipient"}, {"startid", "endid"},
	{"node1", "node2"}, {"vertex1", "vertex2"}, {"nodea", "nodeb"}, {"id1", "id2"},
	{"quelle", "ziel"}, {"von", "nach"}, {"source", "cible"}, {"origen", "destino"},
}

// endColumns finds the ends among headers such as "Source", "source_id" and
// "FromNodeId".
func endColumns(cells []string) (ends [2]int, found bool) {
	if len(cells) > 200 || len(cells) > 0 && !slices.ContainsFunc(cells, func(c string) bool { return !isDigits(c) }) {
		return ends, false
	}
	folded := make([]string, len(cells))
	for i, c := range cells {
		folded[i] = fold(shorten(c, 40))
	}
	for _, suffix := range [...]string{"", "id", "nodeid", "node", "vertex", "name", "label"} {
		for _, pair := range endHeaders {
			for side, stem := range pair {
				ends[side] = slices.IndexFunc(folded, func(f string) bool {
					return len(f) == len(stem)+len(suffix) && strings.HasPrefix(f, stem) && strings.HasSuffix(f, suffix)
				})
			}
			if ends[0] >= 0 && ends[1] >= 0 {
				return ends, true
			}
		}
	}
	return ends, false
}

// knownHeader returns the first row that names the two ends, or -1. Since
// "node1" or "source" may be a vertex, the other rows must not use both names.
func knownHeader(rows []row) int {
	for i, r := range rows[:min(len(rows), titleRows)] {
		ends, found := endColumns(r.cells)
		if !found {
			continue
		}
		u, v := r.cells[ends[0]], r.cells[ends[1]]
		isVertex := func(name string) bool {
			return slices.ContainsFunc(rows, func(other row) bool {
				a, b := other.cell(ends[0]), other.cell(ends[1])
				return (a != u || b != v) && (a == name || b == name || sameStem(u, v) && (sameStem(a, name) || sameStem(b, name)))
			})
		}
		used := isVertex(u) && isVertex(v)
		// A title such as "Trips from here to there" is wider than the table.
		prose := i+1 < len(rows) && len(r.cells) > len(rows[len(rows)-1].cells)+1 && ends != [2]int{0, 1}
		if !used && !prose {
			return i
		}
	}
	return -1
}

func isNumbered(name string) bool { return name != "" && isDigit(name[len(name)-1]) }

// sameStem reports whether two names differ only in a final number or letter.
func sameStem(a, b string) bool {
	stem := func(s string) string {
		if isNumbered(s) {
			return strings.TrimRight(s, "0123456789")
		}
		return s[:max(len(s)-1, 0)]
	}
	return stem(a) != "" && stem(a) == stem(b)
}

func (t *table) headerNamedByOptions() int {
	for _, name := range []string{t.opt.Columns[0], t.opt.Columns[1], t.opt.WeightColumn} {
		if name != "" && !isDigits(name) {
			return slices.IndexFunc(t.sample, func(r row) bool { return columnNamed(r.cells, name) >= 0 && r.filled() > 1 })
		}
	}
	return -1
}

func columnNamed(cells []string, name string) int {
	if i := slices.Index(cells, trim(name)); i >= 0 {
		return i
	}
	return slices.IndexFunc(cells, func(c string) bool { return strings.EqualFold(c, trim(name)) })
}

// hasHeader decides about the first row. Where it cannot tell, the row is an
// edge, and edgeList.doubtFirstRow speaks up.
func (t *table) hasHeader() bool {
	first, below := t.sample[0], t.sample[1:]
	switch {
	case t.opt.Header != Auto:
		return t.opt.Header == Yes
	case t.headerNamedByOptions() == 0 || knownHeader(t.sample) == 0:
		return true
	case len(below) == 0:
		return false
	case first.cell(0) == "" && first.filled() >= 2 && t.numbersRows():
		return true
	case slices.ContainsFunc(first.cells, isNumber):
		return false
	}
	u, v := first.cell(0), first.cell(1)
	if t.recurs(u, 1) || t.recurs(v, 1) {
		return false
	}
	for c, name := range first.cells {
		if fold(name) == "weight" && numeric(below, c) {
			return true
		}
		if !isMissing(name) && name[0] != '{' && numeric(below, c) && (c >= 2 || len(below) >= 2 || numeric(below, 1-c)) {
			return true
		}
	}
	// "Person A" and "Person B", above names of another kind.
	marks := strings.ToLower(u[max(len(u)-1, 0):] + v[max(len(v)-1, 0):])
	return (marks == "12" || marks == "ab") && sameStem(u, v) &&
		!slices.ContainsFunc(below, func(r row) bool { return sameStem(r.cell(0), u) || sameStem(r.cell(1), u) })
}

// numeric reports whether a column holds numbers, and perhaps gaps.
func numeric(rows []row, column int) bool {
	some := false
	for _, r := range rows {
		if c := r.cell(column); isNumber(c) {
			some = true
		} else if !isMissing(c) {
			return false
		}
	}
	return some
}

// numbersRows reports whether the first column, below the first row, counts
// the rows, as R, pandas and databases do.
func (t *table) numbersRows() bool {
	last := -1
	for _, r := range t.sample[1:] {
		n, ok := natural(r.cell(0))
		if !ok || n <= last || r.width() < 3 {
			return false
		}
		last = n
	}
	return last >= 0
}

// commentedHeader finds a header in the last comment above the rows, as in
// SNAP's "# FromNodeId ToNodeId".
func (t *table) commentedHeader(comments []string) []string {
	if len(comments) == 0 || t.opt.Header != Auto {
		return nil
	}
	r := t.rows.fork()
	r.rest, r.margin = strings.TrimLeft(comments[len(comments)-1], "#% "), 0
	if !r.scan() || r.row.width() != t.sample[0].width() {
		return nil
	}
	_, found := endColumns(r.row.cells)
	if found || t.opt.Columns[0] != "" && !isDigits(t.opt.Columns[0]) && columnNamed(r.row.cells, t.opt.Columns[0]) >= 0 {
		return r.row.cells
	}
	return nil
}

// takeHeader moves past the header and returns it, lined up with the rows.
func (t *table) takeHeader() []string {
	header := t.sample[0]
	rowNames := t.numbersRows() && !slices.ContainsFunc(t.sample[1:], func(r row) bool { return r.width() != len(header.cells)+1 })
	t.skip(1)
	if rowNames && (strings.Contains(shorten(t.text, 200), `"`) || t.sample[0].cell(0) == "1" && t.countsUp()) {
		t.note("the first column is taken for R's row names")
		return append([]string{""}, header.cells...)
	}
	return header.cells
}

func (t *table) countsUp() bool {
	start, _ := natural(t.sample[0].cell(0))
	for i, r := range t.sample {
		if r.cell(0) != strconv.Itoa(start+i) {
			return false
		}
	}
	return start <= 1
}

// chooseColumns takes the header, or nil; the sample holds only data by now.
func (t *table) chooseColumns(names []string, line int) (c columns, err error) {
	c = columns{ends: [2]int{0, 1}, weight: -1, kind: -1, names: names}
	ends, known := endColumns(names)
	width := max(len(names), t.sample[0].width())
	switch {
	case t.opt.Columns[0] != "":
		for side, name := range t.opt.Columns {
			if c.ends[side], err = t.column("--columns", name, names, line); err != nil {
				return c, err
			}
		}
		if c.ends[0] == c.ends[1] {
			return c, t.errorAt(line, "--columns names the same column twice")
		}
	case known:
		c.ends = ends
	case len(names) >= 2 && fold(names[0]) == "id" && (fold(names[1]) == "label" || fold(names[1]) == "name"):
		return c, t.errorAt(line, "this is a table of vertices; give the table of edges, or name two --columns")
	case len(names) >= 3 && (names[0] == "" || len(t.sample) > 2 && t.countsUp() && isRowNumberHeader(names[0])):
		c.ends = [2]int{1, 2}
	case names == nil && width >= 3 && t.all(func(r row) bool { return isArrow(r.cell(1)) }):
		c.ends = [2]int{0, 2}
		t.note("ends in columns 1 and 3")
	}
	if len(names) >= 2 && !known && t.opt.Columns[0] == "" {
		u, v := names[c.ends[0]], names[c.ends[1]]
		if fold(u) == "weight" || fold(v) == "weight" {
			return c, t.errorAt(line, fmt.Sprintf("the columns %s and %s cannot both be ends of an edge; name two --columns", quote(u), quote(v)))
		}
		// With one more column, of numbers, there is no other reading to speak of.
		if filled := (row{cells: names}).filled(); filled > 3 || filled == 3 && (c.ends[0] > 0 || !numeric(t.sample, 2)) {
			t.warn(line, fmt.Sprintf("the ends are taken from the columns %s and %s; --columns decides", quote(u), quote(v)))
		}
	}
	for i, name := range names {
		if i == c.ends[0] || i == c.ends[1] {
			continue
		}
		switch fold(name) {
		case "weight":
			c.weight = i
		case "weights", "w", "value", "strength", "count", "score", "gewicht", "poids", "peso":
			if c.weight < 0 {
				c.weight = i
			}
		case "type":
			c.kind = i
		}
	}
	after := max(c.ends[0], c.ends[1]) + 1
	switch {
	case t.opt.WeightColumn != "":
		c.weight, err = t.column("--weight-column", t.opt.WeightColumn, names, line)
	case c.weight < 0 && names == nil:
		c.weight = after
		if t.opt.needsWeights() && width > after+1 {
			t.note(fmt.Sprintf("weights in column %d (see --weight-column)", after+1))
		}
	case c.weight < 0 && len(names) == after+1 && numeric(t.sample, after) && t.opt.needsWeights():
		c.weight = after
		t.note(fmt.Sprintf("weights in the column %s (see --weight-column)", quote(names[after])))
	}
	return c, err
}

func (t *table) all(holds func(row) bool) bool {
	return !slices.ContainsFunc(t.sample, func(r row) bool { return !holds(r) })
}

func isRowNumberHeader(name string) bool {
	return slices.Contains([]string{"", "id", "no", "nr", "row", "index", "edge", "edgeid", "unnamed0", "x"}, fold(name))
}

func isArrow(cell string) bool {
	return slices.Contains([]string{"-", "--", "->", "-->", "<->", "=>", "\u2192", "\u2013", "\u2014"}, cell)
}

// column finds the column that an option names. A number is always a position.
func (t *table) column(flag, name string, names []string, line int) (int, error) {
	width := len(names)
	for _, r := range t.sample {
		width = max(width, len(r.cells))
	}
	if i, ok := natural(trim(name)); ok {
		if i < 1 || i > width {
			return 0, t.errorAt(line, fmt.Sprintf("%s asks for column %d, and the columns are 1 to %d", flag, i, width))
		}
		return i - 1, nil
	}
	if i := columnNamed(names, name); i >= 0 {
		return i, nil
	}
	if names == nil {
		return 0, t.errorAt(line, fmt.Sprintf("%s asks for %s, and no header has it; give the column's number", flag, quote(name)))
	}
	return 0, t.errorAt(line, fmt.Sprintf("%s asks for %s, and the header has %s", flag, quote(name), shorten(strings.Join(names, ", "), 200)))
}
