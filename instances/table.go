package instances

import (
	"fmt"
	"slices"
	"strings"
)

// A table is an edge list or an adjacency matrix: rows of cells, with nothing
// that says which it is or how it is laid out. The layout is worked out from a
// sample of the first rows, and then every row is held to it.
type table struct {
	*parser
	rows   *rowReader // at the first row of the sample
	sample []row      // from the first row that is no title
}

const (
	sampleRows  = 100
	sampleCells = 20_000
	titleRows   = 30
)

// sample returns copies of the next rows. It leaves errors to the real reading.
func (r *rowReader) sample() []row {
	var rows []row
	for cells := 0; len(rows) < sampleRows && (cells < sampleCells || len(rows) < 5) && r.scan(); cells += len(r.row.cells) {
		rows = append(rows, row{r.row.line, slices.Clone(r.row.cells)})
	}
	return rows
}

func readTable(p *parser) error {
	t := &table{parser: p, rows: &rowReader{lines: p.lines, p: p, marks: "#%/"}}
	if p.opt.Comments == No || p.opt.Comments == Auto && onlyTags(p.text) {
		t.rows.marks = ""
	}
	t.chooseSeparator()
	p.decimalComma = t.rows.separator == ';'
	ahead := t.rows.fork()
	if t.sample = ahead.sample(); len(t.sample) == 0 {
		if ahead.err != nil {
			return ahead.err
		}
		return p.errorAt(0, "the file is empty but for comments and blank rows")
	}
	t.skipTitles()
	t.cutMargin()
	if p.opt.Format == Matrix || p.opt.Format != EdgeList && !p.opt.namesColumns() {
		shape, isMatrix, err := t.matrixShape()
		if err != nil {
			return err
		}
		if isMatrix {
			p.in.Format = Matrix
			return t.readMatrix(shape)
		}
	}
	if p.opt.Format == "" && t.rows.separator != ' ' && t.rows.separator != '\t' {
		p.in.Format = CSV
	}
	return t.readEdgeList()
}

// onlyTags reports whether every line starts like "#tag", so that taking them
// for comments would leave nothing.
func onlyTags(text string) bool {
	line := firstContent(text, "")
	return firstContent(text, "#") == "" && len(line) > 1 && !isBlank(line[1]) && strings.Contains(line[1:], "#")
}

// skip moves past the first n rows of the sample.
func (t *table) skip(n int) {
	for range n {
		t.rows.scan()
	}
	t.sample = t.sample[n:]
}

// skipTitles moves past what stands above the table: everything above a row of
// known headers, or else rows that hold a single piece of text.
func (t *table) skipTitles() {
	if t.opt.Header == No {
		return
	}
	n := t.headerNamedByOptions()
	if n < 0 {
		n = knownHeader(t.sample)
	}
	if n < 0 {
		for n = 0; n < min(titleRows, len(t.sample)-1) && t.isTitle(n); {
			n++
		}
		if t.sample[n].filled() < 2 {
			return // a single column, which is an error at its first line
		}
	}
	for _, r := range t.sample[:n] {
		if r.filled() >= 2 && (t.rows.separator != ' ' || r.width() == t.sample[n].width()) {
			t.warn(r.line, "this row stands above the header and is skipped as a title; --header no reads every row")
			break
		}
	}
	if n > 0 {
		t.note(fmt.Sprintf("skipped %s above line %d", count(n, "title row", "title rows"), t.sample[n].line))
		t.skip(n)
	}
}

func (t *table) isTitle(i int) bool {
	r := t.sample[i]
	if r.filled() == 1 {
		text := r.cell(r.width() - 1)
		// An edge that was typed with another separator is no title.
		pieces := strings.FieldsFunc(shorten(text, 200), func(c rune) bool { return strings.ContainsRune(" \t,;|", c) })
		if len(pieces) == 2 && (t.recurs(pieces[0], i+1) || t.recurs(pieces[1], i+1)) {
			return false
		}
		return !isNumber(text) && !t.recurs(text, i+1) && fold(text) != "source" && fold(text) != "target"
	}
	// Blanks cut a title into words, but then numbers below give it away.
	below := t.sample[i+1:]
	if t.rows.separator != ' ' || len(below) < 3 || isNumber(r.cell(0)) {
		return false
	}
	last := below[len(below)-1]
	if r.width() == last.width() || r.width() == 2 && isNumber(r.cell(1)) {
		return false
	}
	words := slices.IndexFunc(below, func(r row) bool { return isNumber(r.cell(0)) })
	return words >= 0 && words < 5 && !slices.ContainsFunc(below[words:], func(r row) bool { return !isNumber(r.cell(0)) })
}

// recurs reports whether text is a cell of the sample from the given row on.
func (t *table) recurs(text string, from int) bool {
	return slices.ContainsFunc(t.sample[from:], func(r row) bool { return slices.Contains(r.cells, text) })
}

// cutMargin drops the empty columns left of a table that does not start in
// column A. Columns given by number count from the edge of the sheet.
func (t *table) cutMargin() {
	if t.opt.namesColumns() || len(t.sample) < 2 {
		return
	}
	margin := len(t.sample[0].cells)
	for _, r := range t.sample {
		margin = min(margin, slices.IndexFunc(r.cells, func(c string) bool { return c != "" }))
	}
	t.rows.margin = margin
	for i := range t.sample {
		t.sample[i].cells = t.sample[i].cells[margin:]
	}
}
