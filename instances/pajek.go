package instances

import (
	"fmt"
	"strings"

	"github.com/kclub/kclub/graph"
)

// Pajek: "*Vertices n" with optional lines `i "label" ...`, then any number of
// sections *Arcs, *Edges, *Arcslist, *Edgeslist and *Matrix. A project file
// also has sections, such as *Partition, that hold no ties.

func announcesPajek(text string) bool {
	keyword, _ := pajekKeyword(firstContent(text, "%#/"))
	return keyword == "vertices" || keyword == "network" || nearTop(text, func(line string) bool {
		keyword, rest := pajekKeyword(line)
		return keyword == "vertices" || (keyword == "edges" || keyword == "arcs") && rest == ""
	})
}

func pajekKeyword(line string) (keyword, rest string) {
	line, starred := strings.CutPrefix(line, "*")
	if !starred {
		return "", line
	}
	keyword, rest = cutWord(line)
	keyword, _, _ = strings.Cut(keyword, ":")
	return strings.ToLower(keyword), rest
}

type pajekReader struct {
	*parser
	section   func(line string) error
	declaring int  // the line of *Vertices, once seen
	aside     bool // within a *Partition or the like, whose *Vertices is its own
	cells     int  // read so far, in a *Matrix
	inMatrix  bool
	relations map[string]bool
	sections  int // that hold ties
}

func readPajek(p *parser) error {
	r := &pajekReader{parser: p, relations: map[string]bool{}}
	r.section = func(line string) error { return p.fail("expected *Vertices, found " + quote(line)) }
	for line, ok := p.content("%#/"); ok; line, ok = p.content("%#/") {
		read := r.section
		if line[0] == '*' {
			read = r.startSection
		}
		if err := read(line); err != nil {
			return err
		}
	}
	if r.declaring == 0 {
		return p.errorAt(0, "there is no *Vertices line")
	}
	if len(r.relations) > 1 {
		p.warn(0, fmt.Sprintf("the file has %d relations, and a tie in any of them is read as an edge", len(r.relations)))
	}
	if r.sections == 0 {
		p.warn(0, "there is no *Edges or *Arcs section; is the file cut short?")
	}
	return r.endMatrix()
}

func (r *pajekReader) endMatrix() error {
	if r.inMatrix && r.cells < r.n*r.n {
		return r.fail(fmt.Sprintf("the *Matrix ends after %d of its %d values", r.cells, r.n*r.n))
	}
	r.inMatrix, r.cells = false, 0
	return nil
}

func (r *pajekReader) startSection(line string) error {
	if err := r.endMatrix(); err != nil {
		return err
	}
	keyword, rest := pajekKeyword(line)
	skip := func(string) error { return nil }
	switch keyword {
	case "network":
		r.aside, r.section = false, skip
		return nil
	case "partition", "vector", "permutation", "cluster", "hierarchy", "description":
		r.aside, r.section = keyword != "description", skip
		return nil
	case "vertices":
		if r.aside {
			return nil
		}
		return r.startVertices(rest)
	case "arcs":
		r.section = func(line string) error { return r.readTie(line, directed) }
	case "edges":
		r.section = func(line string) error { return r.readTie(line, undirected) }
	case "arcslist":
		r.section = func(line string) error { return r.readList(line, directed) }
	case "edgeslist":
		r.section = func(line string) error { return r.readList(line, undirected) }
	case "matrix":
		r.section, r.inMatrix = r.readCells, true
	default:
		return r.fail(fmt.Sprintf("the Pajek section %s is not known", quote(line)))
	}
	if r.declaring == 0 {
		return r.fail("*Vertices must come before " + quote(line))
	}
	if _, relation, found := strings.Cut(line, ":"); found {
		relation, _ = cutWord(relation)
		r.relations[relation] = true
	}
	r.sections++
	return nil
}

func (r *pajekReader) startVertices(counts string) error {
	if r.declaring > 0 {
		return r.fail(fmt.Sprintf("a second network starts here, after the one on line %d; save the one you want by itself", r.declaring))
	}
	n, rest := cutWord(counts)
	if err := r.declareVertices(n); err != nil {
		return err
	}
	word, _ := cutWord(rest)
	if mode, ok := natural(word); ok && mode > 0 && mode < r.n {
		return r.twoMode(r.line, fmt.Sprintf("%d and %d vertices", mode, r.n-mode))
	}
	r.declaring, r.section = r.line, r.readVertex
	return nil
}

func (r *pajekReader) readVertex(line string) error {
	word, rest := cutWord(line)
	v, err := r.position(word)
	if err != nil {
		return err
	}
	if last := len(r.labels) - 1; last >= 0 && r.labels[last].v == v || len(r.labels) == r.n {
		return r.fail(fmt.Sprintf("vertex %d is described twice; is an *Edges or *Arcs line missing?", v+1))
	}
	rest = skipBlanks(rest)
	label, after := cutWord(rest)
	if strings.HasPrefix(rest, `"`) {
		var state quoteState
		if label, _, state = unquote(rest, ' '); state != quoteClosed {
			end := strings.LastIndexByte(rest, '"')
			if end == 0 {
				return r.fail("the label's quote is not closed")
			}
			label = rest[1:end]
		}
	} else if next, _ := cutWord(after); next != "" && !strings.ContainsAny(after, "0123456789") && !isPajekShape(next) {
		label = rest // typed by hand, without quotes
	}
	r.labels.set(v, unescapeEntities(label))
	return nil
}

func isPajekShape(word string) bool {
	switch word {
	case "ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman", "ic", "bc", "lc":
		return true
	}
	return false
}

func (r *pajekReader) readTie(line string, d direction) error {
	if word, rest := cutWord(line); strings.HasSuffix(word, ":") {
		r.relations[strings.TrimSuffix(word, ":")], line = true, rest
	}
	e, rest, err := r.ends(line)
	if err != nil {
		return err
	}
	value, _ := cutWord(rest)
	if value != "" && (isLetter(value[0]) || value[0] == '[') {
		value = "" // a drawing option or a time span
	}
	return r.addText(e, value, d)
}

func (r *pajekReader) readList(line string, d direction) error {
	word, line := cutWord(line)
	u, err := r.position(word)
	if err != nil {
		return err
	}
	for word, line = cutWord(line); word != ""; word, line = cutWord(line) {
		v, err := r.position(word)
		if err == nil {
			err = r.add(graph.Edge{U: u, V: v}, noWeight(), d)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *pajekReader) readCells(line string) error {
	for word, line := cutWord(line); word != ""; word, line = cutWord(line) {
		if r.cells == r.n*r.n {
			return r.fail(fmt.Sprintf("the *Matrix has more than %d values", r.cells))
		}
		if err := r.addCell(graph.Edge{U: graph.Vertex(r.cells / r.n), V: graph.Vertex(r.cells % r.n)}, word, directed); err != nil {
			return err
		}
		r.cells++
	}
	return nil
}
