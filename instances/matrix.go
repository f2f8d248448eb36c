package instances

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kclub/kclub/graph"
)

// A matrixShape says which labels surround the n by n cells of a matrix.
type matrixShape struct {
	n         int
	header    []string // the labels of the columns, or nil
	rowLabels bool
}

// cellValue reads a cell of a matrix. People leave a cell empty for no tie, and
// mark a tie with a cross.
func cellValue(cell string) (float64, bool) {
	if x, ok := number(cell); ok || isMissing(cell) {
		return x, true
	}
	for _, word := range [...]string{"x", "true", "yes"} {
		if strings.EqualFold(cell, word) {
			return 1, true
		}
	}
	return 0, strings.EqualFold(cell, "false") || strings.EqualFold(cell, "no")
}

// A census describes the cells of some rows from one column on.
type census struct {
	cells, zero, one int
	text             int // cells that are no values
}

func takeCensus(rows []row, from, to int) census {
	c := census{}
	for _, r := range rows {
		for _, cell := range r.cells[min(from, len(r.cells)):min(to, len(r.cells))] {
			x, ok := cellValue(cell)
			c.cells++
			switch {
			case !ok:
				c.text++
			case x == 0:
				c.zero++
			case x == 1:
				c.one++
			}
		}
	}
	return c
}

func (c census) values() bool { return c.text == 0 }

// mostlyValues allows for a few bad cells, so that the error can name them.
func (c census) mostlyValues() bool { return 10*c.text < c.cells }

func (c census) binary() bool { return c.zero+c.one == c.cells }

// sparse is true of few edge lists, where a zero can only be one vertex.
func (c census) sparse() bool { return c.mostlyValues() && c.zero > 0 && 3*c.zero >= c.cells }

// matrixShape tells a matrix from an edge list, and refuses a two-mode matrix.
func (t *table) matrixShape() (shape matrixShape, isMatrix bool, err error) {
	forced := t.opt.Format == Matrix
	first, below := t.sample[0], t.sample[1:]
	width := 0
	for _, r := range t.sample {
		width = max(width, r.width())
	}
	if !forced && (width < 3 || knownHeader(t.sample) == 0 || len(below) == 0) {
		return shape, false, nil
	}
	body := takeCensus(below, 1, width)
	if !body.mostlyValues() && !forced {
		return shape, false, t.refuseStrayMatrix(width)
	}
	top := takeCensus(t.sample[:1], 1, width)
	textLabels := !takeCensus(below, 0, 1).values()
	corner := first.cell(0) == "" && (textLabels || numeric(below, 0)) && first.filled() == width-1
	hasHeader := t.opt.Header == Yes || t.opt.Header == Auto && (corner || !top.values() || t.labelsMatch())
	if hasHeader {
		if shape, isMatrix, err = t.headedShape(width, textLabels, body); !isMatrix && err == nil {
			err = t.refuseStrayMatrix(width)
		}
		return shape, isMatrix, err
	}

	// Without a header, only the number of rows can tell.
	rows := t.countRows(width)
	shape = matrixShape{n: rows, rowLabels: textLabels}
	cells := takeCensus(t.sample, 0, width)
	if textLabels {
		cells, width = takeCensus(t.sample, 1, width), width-1
	}
	if cells.values() && rows > width {
		width = max(width, min(rows, len(first.cells))) // columns of empty cells
	}
	matrixLike := width >= 3 && (cells.binary() && rows >= 2 || width >= 4 && cells.sparse() && t.manyZeroEnds(textLabels))
	switch {
	case rows == width && (forced || matrixLike && rows >= 3 || rows > 4 && even(t.sample)):
		return shape, true, nil
	case rows == width && rows >= 3 && even(t.sample) && t.zeroDiagonal(textLabels):
		t.warn(0, "read as a matrix, but it could be an edge list; --input-format matrix or edgelist decides")
		return shape, true, nil
	case rows == width && rows >= 3 && even(t.sample):
		t.warn(0, "read as an edge list, but it could be a matrix; --input-format edgelist or matrix decides")
	case rows == width-1 && t.countsUp() && body.sparse() && rows >= 3:
		t.note("the first column numbers the rows")
		return matrixShape{n: rows, rowLabels: true}, true, nil
	case first.width() == 1 && first.cell(0) == strconv.Itoa(width) && rows == width+1 && (forced || body.sparse()):
		t.note(fmt.Sprintf("line %d read as the number of vertices", first.line))
		t.skip(1)
		return matrixShape{n: width}, true, nil
	case rows == width+1 && t.opt.Header == Auto && isSequence(first.cells[:first.width()]) && (forced || body.sparse()):
		return t.headedShape(width, false, body)
	case forced || matrixLike:
		return shape, false, t.notSquare(t.countRows(t.limits.ties), width)
	}
	return shape, false, nil
}

// headedShape is matrixShape for a table whose first row labels the columns.
func (t *table) headedShape(width int, textLabels bool, body census) (shape matrixShape, isMatrix bool, err error) {
	first := t.sample[0]
	header := first.cells[:first.width()]
	rows := t.countRows(width+1) - 1
	forced, match := t.opt.Format == Matrix, t.labelsMatch()
	switch {
	case rows == len(header)-1 && (header[0] == "" || textLabels || match || body.sparse()):
		shape = matrixShape{rows, header[1:], true}
	case rows == len(header) && (width > rows || textLabels && t.rows.separator == ' ' || textLabels && match && header[0] != "" && len(t.sample[1].cells) > rows):
		shape = matrixShape{rows, header, true} // R's write.table has no corner
	case rows == len(header) && !textLabels && header[0] != "":
		shape = matrixShape{rows, header, false}
	}
	matrixLike := body.binary() && body.zero > 0 || body.sparse() && (width > 3 || textLabels) ||
		header[0] == "" && !t.numbersRows()
	switch {
	case shape.n > 0 && (forced || match || matrixLike || rows > 4):
		t.skip(1)
		return shape, true, nil
	case forced || matrixLike || match:
		if textLabels && width == len(header) || header[0] == "" {
			header = header[1:]
		}
		return shape, false, t.notSquare(t.countRows(t.limits.ties)-1, len(header))
	}
	return shape, false, nil
}

// refuseStrayMatrix catches a matrix whose labels are not in the first column.
func (t *table) refuseStrayMatrix(width int) error {
	if width >= 4 && len(t.sample) >= 4 && t.manyZeroEnds(false) {
		return t.errorAt(t.sample[0].line, "the first two columns hold so many zeros that this seems to be a matrix; "+
			"put its labels in the first column or, if it is an edge list, give --input-format edgelist")
	}
	return nil
}

func (t *table) notSquare(rows, columns int) error {
	return t.errorAt(0, fmt.Sprintf("this is a two-mode matrix, or one that is cut short: it has %s and %s; "+
		"project it onto one mode or, if it is an edge list, give --input-format edgelist",
		count(rows, "row", "rows"), count(columns, "column", "columns")))
}

// countRows counts the rows from the first of the sample, but stops soon after
// there are more than most.
func (t *table) countRows(most int) (n int) {
	most = max(most, len(t.sample[0].cells))
	for r := t.rows.fork(); n <= most+1 && r.scan(); {
		n++
	}
	return n
}

// labelsMatch reports whether the first column repeats the first row.
func (t *table) labelsMatch() bool {
	header := t.sample[0].cells[:t.sample[0].width()]
	labels := make(map[string]bool, len(header))
	for _, label := range header {
		labels[label] = true
	}
	if len(labels) < len(header) && allNumbers(header) || !takeCensus(t.sample[1:], 1, len(header)).mostlyValues() {
		return false
	}
	for _, r := range t.sample[1:] {
		if !labels[r.cell(0)] || r.cell(0) == "" {
			return false
		}
		delete(labels, r.cell(0))
	}
	return len(t.sample) > 2 && (len(t.sample) > 4 || !allNumbers(header))
}

func even(rows []row) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != len(rows[0].cells) })
}

func (t *table) zeroDiagonal(rowLabels bool) bool {
	for i, r := range t.sample {
		if rowLabels {
			i++
		}
		if x, _ := cellValue(r.cell(i)); x != 0 {
			return false
		}
	}
	return true
}

func (t *table) manyZeroEnds(rowLabels bool) bool {
	below := t.sample[1:]
	if rowLabels {
		return takeCensus(below, 1, 2).sparse()
	}
	return takeCensus(below, 0, 1).sparse() && takeCensus(below, 1, 2).sparse()
}

// isSequence reports whether labels only count, as 0, 1, ... or V1, V2, ... do.
func isSequence(labels []string) bool {
	start := -1
	for i, label := range labels {
		n, ok := natural(strings.TrimLeft(label, "VX"))
		if i == 0 {
			start = n
		}
		if !ok || start > 1 || n != start+i {
			return false
		}
	}
	return true
}

func (t *table) readMatrix(shape matrixShape) error {
	t.n = shape.n
	var labels []string
	if shape.rowLabels {
		for ahead := t.rows.fork(); len(labels) < t.n && ahead.scan(); {
			labels = append(labels, ahead.row.cells[0])
		}
	}
	vertexOf, err := t.labelMatrix(labels, shape.header)
	if err != nil {
		return err
	}
	var gaps tally
	u := graph.Vertex(0)
	for ; t.rows.scan(); u++ {
		r := t.rows.row
		t.line = r.line
		if int(u) == t.n {
			return t.fail(fmt.Sprintf("the matrix has more than %d rows", t.n))
		}
		if shape.rowLabels {
			r.cells = r.cells[1:]
		}
		if len(r.cells) < t.n && t.rows.separator == ' ' || r.width() > t.n {
			return t.fail(fmt.Sprintf("the row has %s, and the matrix has %d rows", count(r.width(), "value", "values"), t.n))
		}
		if len(r.cells) < t.n {
			gaps.add(r.line)
		}
		for c, cell := range r.cells[:r.width()] {
			if err := t.addCell(graph.Edge{U: u, V: vertexOf(c)}, cell, directed); err != nil {
				return err
			}
		}
	}
	if t.rows.err != nil {
		return t.rows.err
	}
	if gaps.n > 0 {
		t.warn(gaps.line, count(gaps.n, "row is", "rows are")+" short; the missing cells are read as no tie")
	}
	return nil
}

// addCell adds the tie, if any, that a cell of a full matrix stands for.
func (p *parser) addCell(e graph.Edge, cell string, d direction) error {
	if cell == "0" {
		return nil
	}
	x, ok := cellValue(cell)
	switch {
	case !ok:
		return p.fail("expected a number in the matrix, found " + quote(cell))
	case x == 0:
		return nil
	case strings.Contains(cell, ","):
		return p.addText(e, cell, d)
	}
	return p.add(e, weight(x), d)
}

// labelMatrix names the vertices, and returns the vertex of each column: the
// row that has its label. Either list may be nil.
func (p *parser) labelMatrix(rows, columns []string) (vertexOf func(int) graph.Vertex, err error) {
	if rows == nil || columns != nil && isSequence(rows) && !isSequence(columns) && !allNumbers(columns) {
		rows = columns // pandas numbers the rows of a frame that has no index
	}
	index := make(map[string]graph.Vertex, len(rows))
	for v, label := range rows {
		index[label] = graph.Vertex(v)
	}
	if _, blank := index[""]; len(index) == p.n && !blank {
		p.ids = slices.Clone(rows)
	} else {
		for v, label := range rows {
			p.labels.set(graph.Vertex(v), label)
		}
	}
	inOrder := func(c int) graph.Vertex { return graph.Vertex(c) }
	if columns == nil || slices.Equal(rows, columns) {
		return inOrder, nil
	}
	// R turns the column "Old Town" into "Old.Town", and "7" into "X7".
	alike := func(row, column string) bool { return fold(row) == fold(column) || "x"+fold(row) == fold(column) }
	place := make([]graph.Vertex, len(columns))
	for c, label := range columns {
		v, found := index[label]
		switch {
		case found:
			place[c] = v
			delete(index, label)
		case slices.EqualFunc(rows, columns, alike):
			return inOrder, nil
		case isSequence(columns):
			p.note("the columns are only numbered, and are taken to be in the order of the rows")
			return inOrder, nil
		default:
			return nil, p.twoMode(0, fmt.Sprintf("the column %s has no row of its own", quote(label)))
		}
	}
	return func(c int) graph.Vertex { return place[c] }, nil
}
