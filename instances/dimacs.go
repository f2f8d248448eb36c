package instances

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/kclub/kclub/graph"
)

// DIMACS: comments "c ...", one problem line "p edge n m", then "e u v" for an
// edge or "a u v w" for an arc. The PACE challenges leave out the "e".

func announcesDIMACS(text string) bool {
	// A file with a stray line above its problem line, or with none, must not
	// pass for a list of edges at the vertex "e".
	return isProblemLine(firstContent(text, "cC%#")) || nearTop(text, isProblemLine) ||
		isEdgeLine(firstContent(text, "cCpP%#")) && isEdgeLine(lastLine(text)) && !nearTop(text, isForeignToDIMACS)
}

func isProblemLine(line string) bool {
	word, rest := cutWord(line)
	kind, rest := cutWord(rest)
	n, rest := cutWord(rest)
	m, _ := cutWord(rest)
	if !strings.EqualFold(word, "p") || kind == "" || !isDigits(n) {
		return false
	}
	// "p q 1 2" could as well start an edge list with two columns of values.
	switch strings.ToLower(kind) {
	case "edge", "edges", "col", "clq", "graph":
		return true
	case "sp", "tw", "td", "ds", "cep", "max", "min", "asn", "mat", "cnf":
		return isDigits(m)
	}
	return false
}

func isEdgeLine(line string) bool {
	word, rest := cutWord(line)
	u, rest := cutWord(rest)
	v, _ := cutWord(rest)
	return word == "e" && isDigits(u) && isDigits(v)
}

func isForeignToDIMACS(line string) bool {
	return line != "" && !isEdgeLine(line) && strings.IndexByte("cCpP%#", line[0]) < 0
}

func startsLikeDIMACS(text string) bool {
	line := firstContent(text, "cCpP%#")
	return line == "" || isEdgeLine(line)
}

func readDIMACS(p *parser) error {
	problemLine, declared := 0, 0
	for line, ok := p.content("%#"); ok; line, ok = p.content("%#") {
		word, rest := cutWord(line)
		kind := word[0] | 0x20
		var err error
		switch {
		case kind == 'c':
			err = p.readLabelComment(rest)
		case kind == 'p' && len(word) == 1:
			if problemLine > 0 {
				return p.fail(fmt.Sprintf("a second problem line; the first is line %d", problemLine))
			}
			problemLine = p.line
			declared, err = p.readProblemLine(rest)
		case problemLine == 0:
			err = p.fail(fmt.Sprintf("expected the problem line \"p edge n m\", found %s", quote(line)))
		case isDigit(word[0]):
			err = p.readDIMACSTie(line, undirected)
		case len(word) == 1 && kind == 'e':
			err = p.readDIMACSTie(rest, undirected)
		case len(word) == 1 && kind == 'a':
			err = p.readDIMACSTie(rest, directed)
		case len(word) > 1 || strings.IndexByte("nvdx", kind) < 0: // those four describe vertices and geometry
			err = p.fail(fmt.Sprintf("a DIMACS line starts with c, p, e, a or n, not %s", quote(word)))
		}
		if err != nil {
			return err
		}
	}
	found := p.ties.listed
	switch {
	case problemLine == 0:
		return p.errorAt(0, "there is no problem line \"p edge n m\"")
	case found == declared:
	case found == 2*declared:
		p.note("the header counts half of the edge lines")
	case 2*found == declared:
		// Several of the published colouring instances do this.
		p.warn(problemLine, fmt.Sprintf("%d edges are declared and %d found; the header is taken to count each twice", declared, found))
	case found < declared:
		return p.errorAt(problemLine, fmt.Sprintf("%d edges are declared, but only %d found; is the file cut short?", declared, found))
	default:
		p.warn(problemLine, fmt.Sprintf("%d edges are declared, but %d found; all are read", declared, found))
	}
	return nil
}

func (p *parser) readProblemLine(rest string) (edges int, err error) {
	kind, rest := cutWord(rest)
	n, rest := cutWord(rest)
	m, _ := cutWord(rest)
	if strings.EqualFold(kind, "cnf") {
		return 0, p.fail("this is a CNF formula, not a graph")
	}
	if err := p.declareVertices(n); err != nil {
		return 0, err
	}
	edges, err = p.declared(m, "edges", p.limits.ties)
	p.expect(edges)
	return edges, err
}

func (p *parser) readDIMACSTie(line string, d direction) error {
	e, rest, err := p.ends(line)
	if err != nil {
		return err
	}
	value, _ := cutWord(rest)
	return p.addText(e, value, d)
}

func writeDIMACS(w *bufio.Writer, g *graph.Graph) error {
	fmt.Fprintf(w, "p edge %d %d\n", g.N(), g.M())
	writeLabelComments(w, g, "c")
	for e := range g.Edges() {
		_, _ = w.WriteString("e ")
		writePosition(w, e.U, ' ')
		writePosition(w, e.V, '\n')
	}
	return nil
}
