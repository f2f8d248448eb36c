package instances

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kclub/kclub/graph"
)

// UCINET DL: the word DL, phrases such as "n=5", "format=edgelist1" and
// "labels:", then "data:". Blanks, commas and equals signs all divide words.
// Line ends matter only in the list formats.

func announcesDL(text string) bool {
	s := dlScanner{rest: text}
	if !s.next().is("dl") {
		return false
	}
	// A list of airlines may start with DL too.
	second := s.next()
	return second.is("n", "nr", "nc", "nm") && isDigits(s.next().text) || second.is("format", "labels", "labels:", "diagonal", "data:")
}

type dlWord struct {
	text   string
	line   int // 0 at the end of the text
	quoted bool
}

func (w dlWord) is(keywords ...string) bool {
	return !w.quoted && slices.ContainsFunc(keywords, func(k string) bool { return strings.EqualFold(w.text, k) })
}

type dlScanner struct {
	rest     string
	newlines int
}

func dividesDL(c byte) bool { return c <= ' ' || c == ',' || c == '=' }

func (s *dlScanner) next() dlWord {
	for ; s.rest != "" && dividesDL(s.rest[0]); s.rest = s.rest[1:] {
		if s.rest[0] == '\n' {
			s.newlines++
		}
	}
	if s.rest == "" {
		return dlWord{}
	}
	w := dlWord{line: s.newlines + 1}
	if s.rest[0] == '"' {
		if end := 1 + strings.IndexAny(s.rest[1:], "\"\n"); end > 0 && s.rest[end] == '"' {
			w.text, w.quoted, s.rest = s.rest[1:end], true, s.rest[end+1:]
			return w
		}
	}
	end := 0
	for end < len(s.rest) && !dividesDL(s.rest[end]) {
		if end++; s.rest[end-1] == ':' && (dlWord{text: s.rest[:end]}).is("labels:", "data:", "embedded:") {
			break
		}
	}
	w.text, s.rest = s.rest[:end], s.rest[end:]
	return w
}

func (s dlScanner) peek() dlWord { return s.next() }

// A dlLayout is the arrangement of the data.
type dlLayout uint8

const (
	dlFullMatrix dlLayout = iota
	dlUpperHalf
	dlLowerHalf
	dlEdgeList
	dlNodeList
	dlNodeListB // a line for each vertex: a count, then that many neighbours
)

type dlReader struct {
	*parser
	words dlScanner

	layout                      dlLayout
	matrices, columns           int
	noDiagonal                  bool
	rowLabels, columnLabels     []string
	rowEmbedded, columnEmbedded bool
	index                       map[string]graph.Vertex // by embedded label, in upper case
}

func readDL(p *parser) error {
	r := &dlReader{parser: p, words: dlScanner{rest: p.text}, matrices: 1}
	if err := r.readHeader(); err != nil {
		return err
	}
	if r.matrices > 1 {
		p.warn(0, fmt.Sprintf("the file has %d matrices, and a tie in any of them is read as an edge", r.matrices))
	}
	if r.layout >= dlEdgeList {
		return r.readLists()
	}
	for range r.matrices {
		if err := r.readMatrix(); err != nil {
			return err
		}
	}
	if w := r.word(); w.line > 0 {
		return p.fail(fmt.Sprintf("%s follows the last value of the matrix; is n=%d right?", quote(w.text), p.n))
	}
	return nil
}

// word is the next word, whose line the next error will blame.
func (r *dlReader) word() dlWord {
	w := r.words.next()
	r.line = max(r.line, w.line)
	return w
}

func (r *dlReader) readHeader() error {
	if w := r.word(); !w.is("dl") {
		return r.fail("a DL file starts with the word DL, not " + describe(w.text))
	}
	for w := r.word(); !w.is("data:", "data"); w = r.word() {
		if err := r.readPhrase(w); err != nil {
			return err
		}
	}
	if r.words.peek().is(":") {
		r.word()
	}
	if r.n == 0 {
		return r.fail("the header does not give the number of vertices, as in n=5")
	}
	if r.columns > 0 && r.columns != r.n {
		return r.twoMode(0, fmt.Sprintf("%d rows and %d columns", r.n, r.columns))
	}
	return nil
}

func (r *dlReader) readPhrase(w dlWord) (err error) {
	switch {
	case w.line == 0:
		return r.fail("the file ends before \"data:\"")
	case w.is("n", "nr"):
		return r.declareVertices(r.word().text)
	case w.is("nc"):
		r.columns, err = r.declared(r.word().text, "columns", r.limits.vertices)
	case w.is("nm"):
		r.matrices, err = r.declared(r.word().text, "matrices", r.limits.columns)
	case w.is("format", "diagonal", "present", "matrix", "level") && !r.words.peek().is("labels", "labels:"):
	case w.is("absent"):
		r.noDiagonal = true
	case w.is("labels", "labels:"):
		return r.readLabels(true, true)
	case w.is("row", "col", "column", "matrix", "level") && r.word().is("labels", "labels:"):
		return r.readLabels(w.is("row"), w.is("col", "column"))
	case w.is("fullmatrix", "fm", "full"):
		r.layout = dlFullMatrix
	case w.is("upperhalf", "uh"):
		r.layout = dlUpperHalf
	case w.is("lowerhalf", "lh"):
		r.layout = dlLowerHalf
	case w.is("edgelist1", "edgelist", "el1"):
		r.layout = dlEdgeList
	case w.is("nodelist1", "nodelist", "nl1"):
		r.layout = dlNodeList
	case w.is("nodelist1b"):
		r.layout = dlNodeListB
	case w.is("edgelist2", "el2", "nodelist2", "nl2"):
		return r.twoMode(w.line, "format "+w.text)
	default:
		return r.fail(fmt.Sprintf("the DL keyword %s is not known; export as fullmatrix or edgelist1", quote(w.text)))
	}
	return err
}

// readLabels reads what follows the word "labels".
func (r *dlReader) readLabels(rows, columns bool) error {
	if r.words.peek().is("embedded", "embedded:") {
		r.word()
		r.rowEmbedded, r.columnEmbedded = r.rowEmbedded || rows, r.columnEmbedded || columns
		return nil
	}
	if r.words.peek().is(":") {
		r.word()
	}
	start := r.line
	var words, wholeLines []string
	for !r.atPhrase() {
		w := r.word()
		if words = append(words, w.text); len(words) > 1 && w.line == start {
			if len(wholeLines[len(wholeLines)-1]) < 200 {
				wholeLines[len(wholeLines)-1] += " " + w.text
			}
		} else {
			wholeLines = append(wholeLines, w.text)
		}
		start = w.line
	}
	want := r.n
	if columns && !rows {
		want = cmp.Or(r.columns, r.n)
	}
	if len(words) != want && len(wholeLines) == want {
		words = wholeLines // one to a line, with spaces but no quotes
	}
	if (rows || columns) && len(words) != want {
		return r.fail(fmt.Sprintf("%s for %d declared vertices; n comes first, and a label with a space needs quotes",
			count(len(words), "label", "labels"), want))
	}
	if rows {
		r.rowLabels = words
	}
	if columns {
		r.columnLabels = words
	}
	return nil
}

// atPhrase reports whether a list of labels ends here.
func (r *dlReader) atPhrase() bool {
	ahead := r.words
	w := ahead.next()
	equals := strings.HasPrefix(skipBlanks(ahead.rest), "=")
	second := ahead.next()
	return w.line == 0 || w.is("data:", "labels:") || w.is("data", "labels") && second.is(":", "embedded", "embedded:") ||
		w.is("row", "col", "column", "matrix", "level") && second.is("labels", "labels:") ||
		w.is("format", "diagonal", "nm") && equals || w.is("diagonal") && second.is("present", "absent")
}

// span returns the columns that row i has values for, but for the diagonal.
func (r *dlReader) span(i int) (from, to int) {
	switch r.layout {
	case dlUpperHalf:
		return i, r.n
	case dlLowerHalf:
		return 0, i + 1
	default:
		return 0, r.n
	}
}

func (r *dlReader) readMatrix() error {
	if err := r.readEmbeddedLabels(); err != nil {
		return err
	}
	if r.rowLabels != nil && len(r.rowLabels) != r.n || r.columnLabels != nil && len(r.columnLabels) != r.n {
		return r.fail("the number of labels is not the number of vertices")
	}
	vertexOf, err := r.labelMatrix(r.rowLabels, r.columnLabels)
	if err != nil {
		return err
	}
	d := undirected
	if r.layout == dlFullMatrix {
		d = directed
	}
	for i := range r.n {
		if r.rowEmbedded {
			r.word()
		}
		for j, to := r.span(i); j < to; j++ {
			if j == i && r.noDiagonal {
				continue
			}
			w := r.word()
			if w.line == 0 {
				return r.fail(fmt.Sprintf("the data ends in row %d of %d; is the file cut short?", i+1, r.n))
			}
			if x, _ := number(w.text); len(w.text) > 3 && x >= 1e37 {
				continue // UCINET's code for a missing value
			}
			if err := r.addCell(graph.Edge{U: graph.Vertex(i), V: vertexOf(j)}, w.text, d); err != nil {
				return err
			}
		}
		if err := r.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// readEmbeddedLabels moves past the labels of the columns, and looks ahead for
// those of the rows.
func (r *dlReader) readEmbeddedLabels() error {
	cutShort := func() error {
		return r.fail("the data ends before every vertex has its label and row; is the file cut short?")
	}
	if r.columnEmbedded {
		for r.columnLabels = nil; len(r.columnLabels) < r.n; {
			w := r.word()
			if w.line == 0 {
				return cutShort()
			}
			r.columnLabels = append(r.columnLabels, w.text)
		}
	}
	if !r.rowEmbedded {
		return nil
	}
	var labels []string
	for ahead := r.words; len(labels) < r.n; {
		from, to := r.span(len(labels))
		if r.noDiagonal {
			to--
		}
		w := ahead.next()
		for labels = append(labels, w.text); from < to && w.line > 0; from++ {
			w = ahead.next()
		}
		if w.line == 0 {
			return cutShort()
		}
	}
	if r.rowLabels != nil && r.matrices > 1 && !slices.Equal(labels, r.rowLabels) {
		return r.fail("the matrices have different labels")
	}
	r.rowLabels = labels
	return nil
}

func (r *dlReader) readLists() error {
	if r.rowLabels == nil {
		r.rowLabels = r.columnLabels
	}
	if r.rowLabels != nil && len(r.rowLabels) != r.n || r.columnLabels != nil && !slices.Equal(r.rowLabels, r.columnLabels) {
		return r.twoMode(0, "the rows and the columns have different labels")
	}
	r.index = make(map[string]graph.Vertex, len(r.rowLabels))
	for v, label := range r.rowLabels {
		r.labels.set(graph.Vertex(v), label)
		r.index[strings.ToUpper(label)] = graph.Vertex(v)
	}
	var words []string
	for row := 0; r.words.peek().line > 0; row++ {
		if row%256 == 255 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		words = append(words[:0], r.word().text)
		for r.words.peek().line == r.line {
			words = append(words, r.word().text)
		}
		if len(words) == 1 && words[0] == "!" { // between matrices
			row = -1
			continue
		}
		if err := r.readList(words, row); err != nil {
			return err
		}
	}
	if named := len(r.labels); named > 0 && named < r.n && r.rowLabels == nil {
		r.warn(0, fmt.Sprintf("n=%d, but the data names %d vertices; the others are read as isolated", r.n, named))
	}
	return nil
}

func (r *dlReader) readList(words []string, row int) (err error) {
	u, value := graph.Vertex(row), ""
	if r.layout != dlNodeListB {
		u, err = r.vertex(words[0], r.rowEmbedded)
	} else if n, ok := natural(words[0]); !ok || n != len(words)-1 || row >= r.n {
		err = r.fail("a nodelist1b has one line for each vertex: a count, and that many neighbours")
	}
	if err != nil {
		return err
	}
	if r.layout == dlEdgeList && len(words) > 2 {
		if len(words) > 3 || !isNumber(words[2]) && !isMissing(words[2]) {
			return r.fail("expected two vertices and perhaps a value; a label with a space needs quotes")
		}
		words, value = words[:2], words[2]
	}
	if r.layout == dlEdgeList && len(words) == 1 && !r.rowEmbedded {
		return r.fail("an edge needs two vertices, and one was found")
	}
	for _, word := range words[1:] {
		v, err := r.vertex(word, r.columnEmbedded)
		if err == nil {
			err = r.addText(graph.Edge{U: u, V: v}, value, directed)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// vertex ignores the case of a label, as UCINET does.
func (r *dlReader) vertex(word string, embedded bool) (graph.Vertex, error) {
	if !embedded {
		return r.position(word)
	}
	key := strings.ToUpper(word)
	v, known := r.index[key]
	if !known {
		if len(r.index) == r.n || r.rowLabels != nil {
			return 0, r.fail(fmt.Sprintf("%s is one label more than the declared count %d", quote(word), r.n))
		}
		v = graph.Vertex(len(r.index))
		r.index[key] = v
		r.labels.set(v, word)
	}
	return v, nil
}
