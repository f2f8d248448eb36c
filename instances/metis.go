package instances

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kclub/kclub/graph"
)

// METIS: a header "n m [fmt [ncon]]", then a line of neighbours for each
// vertex. The three digits of fmt say whether a line starts with a vertex size,
// whether ncon vertex weights follow, and whether each neighbour has a weight.

func startsLikeMETIS(text string) bool {
	line := firstContent(text, "%#")
	n, rest := cutWord(line)
	m, _ := cutWord(rest)
	return isDigits(n) && isDigits(m)
}

// shapedLikeMETIS tells METIS from an edge list without the help of a name. A
// METIS file with a mistake in it must not pass for a list with extra columns,
// so n lines of uneven length are enough.
func (p *parser) shapedLikeMETIS() bool {
	if !startsLikeMETIS(p.text) {
		return false
	}
	trial := newParser(p.ctx, p.in.Name, Options{})
	trial.text, trial.limits = p.text, p.limits
	trial.rewind()
	if _, err := trial.readMETISHeader(); err != nil || trial.n == 0 {
		return false
	}
	rows, narrowest, widest := 0, len(p.text), 0
	for line, ok := trial.next(); ok; line, ok = trial.next() {
		if line = trim(line); strings.HasPrefix(line, "%") || line == "" && rows >= trial.n {
			continue
		}
		if rows++; rows > trial.n {
			return false
		}
		width := 0
		for word, rest := cutWord(line); word != ""; word, rest = cutWord(rest) {
			if width++; !isNumber(word) {
				return false
			}
		}
		if width > 0 {
			narrowest, widest = min(narrowest, width), max(widest, width)
		}
	}
	trial.rewind()
	if readMETIS(trial) != nil {
		return rows == trial.n && narrowest < widest
	}
	if widest == 0 && rows < trial.n {
		return false // the one edge "5 0"
	}
	if narrowest == widest && widest > 1 {
		p.warn(0, "read as METIS, but it could be an edge list; --input-format metis or edgelist decides")
	}
	return true
}

type metisHeader struct {
	line        int
	edges       int
	leading     int // numbers before a vertex's neighbours
	edgeWeights bool
}

func (p *parser) readMETISHeader() (h metisHeader, err error) {
	line, _ := p.content("%#")
	h.line = p.line
	n, rest := cutWord(line)
	m, rest := cutWord(rest)
	code, rest := cutWord(rest)
	ncon, rest := cutWord(rest)
	if err = p.declareVertices(n); err != nil {
		return h, err
	}
	if h.edges, err = p.declared(m, "edges", p.limits.ties); err != nil {
		return h, err
	}
	if len(code) > 3 || strings.Trim(code, "01") != "" || trim(rest) != "" {
		return h, p.fail(fmt.Sprintf("%s is no METIS header \"n m [fmt [ncon]]\"%s", quote(line), perhapsAList))
	}
	code = "000"[len(code):] + code
	weights := 1
	if ncon != "" {
		if weights, err = p.declared(ncon, "vertex weights", p.limits.columns); err != nil {
			return h, err
		}
	}
	h.leading = int(code[0]-'0') + int(code[1]-'0')*max(weights, 1)
	h.edgeWeights = code[2] == '1'
	return h, nil
}

const perhapsAList = "; if this is an edge list, give --input-format edgelist"

// metisRows holds each vertex's neighbours, to check that they list it too.
type metisRows struct {
	neighbours []graph.Vertex
	end        []int
	line       []int
}

func (r *metisRows) of(v graph.Vertex) []graph.Vertex {
	if int(v)+1 >= len(r.end) {
		return nil
	}
	return r.neighbours[r.end[v]:r.end[v+1]]
}

func readMETIS(p *parser) error {
	h, err := p.readMETISHeader()
	if err != nil {
		return err
	}
	p.expect(h.edges)
	rows := metisRows{end: []int{0}, neighbours: make([]graph.Vertex, 0, min(2*h.edges, len(p.text)/2))}
	for line, ok := p.next(); ok; line, ok = p.next() {
		switch line = trim(line); {
		case line != "" && (line[0] == '%' || line[0] == '#'):
			err = p.readLabelComment(line[1:])
		case len(rows.line) < p.n:
			err = p.readMETISRow(h, line, &rows)
			if bad, ok := errors.AsType[*ParseError](err); ok && len(strings.Fields(line)) <= 3 {
				bad.Cause += perhapsAList
			}
		case line != "":
			err = p.fail(fmt.Sprintf("more than the %d declared vertex lines (a blank line is a vertex too)%s", p.n, perhapsAList))
		}
		if err != nil {
			return err
		}
	}
	// Editors strip blank lines from the end, and those are isolated vertices.
	absent := p.n - len(rows.line)
	loops := p.in.Dropped.Loops
	entries := len(rows.neighbours) - loops
	complete := entries == 2*h.edges || entries+loops == 2*h.edges || entries+2*loops == 2*h.edges
	if absent > 0 && (!complete || h.leading > 0 || absent > len(p.text)) {
		return p.errorAt(h.line, fmt.Sprintf("%d vertices are declared, but only %s%s",
			p.n, count(len(rows.line), "vertex line follows", "vertex lines follow"), perhapsAList))
	}
	if err := p.checkSymmetry(&rows); err != nil {
		return err
	}
	switch {
	case !complete && entries == h.edges:
		p.note("the header counts each edge twice")
	case !complete:
		return p.errorAt(h.line, fmt.Sprintf("%d edges are declared, but the lines hold %d", h.edges, entries/2))
	case absent > 0:
		p.warn(p.line, "the file ends early; "+count(absent, "vertex without a line is", "vertices without a line are")+" taken as isolated")
	}
	return nil
}

func (p *parser) readMETISRow(h metisHeader, line string, rows *metisRows) error {
	u := graph.Vertex(len(rows.line))
	word, line := cutWord(line)
	for range h.leading {
		if !isNumber(word) {
			return p.fail("expected a vertex size or weight, found " + describe(word))
		}
		word, line = cutWord(line)
	}
	for ; word != ""; word, line = cutWord(line) {
		v, err := p.position(word)
		if err != nil {
			return err
		}
		w := noWeight()
		if h.edgeWeights {
			word, line = cutWord(line)
			x, ok := number(word)
			if !ok {
				return p.fail(fmt.Sprintf("expected the weight of the edge to %d, found %s", v+1, describe(word)))
			}
			w = weight(x)
		}
		rows.neighbours = append(rows.neighbours, v)
		if u <= v {
			if err := p.add(graph.Edge{U: u, V: v}, w, undirected); err != nil {
				return err
			}
		}
	}
	rows.end, rows.line = append(rows.end, len(rows.neighbours)), append(rows.line, p.line)
	slices.Sort(rows.of(u))
	return nil
}

func (p *parser) checkSymmetry(rows *metisRows) error {
	for u := range graph.Vertex(len(rows.line)) {
		for _, v := range rows.of(u) {
			if _, found := slices.BinarySearch(rows.of(v), u); !found {
				return p.errorAt(rows.line[u], fmt.Sprintf("vertex %d lists %d, but %[2]d does not list %[1]d", u+1, v+1))
			}
		}
	}
	return nil
}

func writeMETIS(w *bufio.Writer, g *graph.Graph) error {
	fmt.Fprintf(w, "%d %d\n", g.N(), g.M())
	for u := range graph.Vertex(g.N()) {
		row := g.Neighbours(u)
		if len(row) == 0 {
			_ = w.WriteByte('\n')
			continue
		}
		for _, v := range row[:len(row)-1] {
			writePosition(w, v, ' ')
		}
		writePosition(w, row[len(row)-1], '\n')
	}
	writeLabelComments(w, g, "%")
	return nil
}
