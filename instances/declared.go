package instances

import (
	"fmt"
	"html"
	"strings"

	"github.com/kclub/kclub/graph"
)

// A nodeSet holds the vertices of a format that declares each by an id: GML,
// GraphML and GEXF. An edge may come before the nodes that it joins.
type nodeSet struct {
	p     *parser
	index map[string]graph.Vertex // in order of first mention
	nodes []node
}

type node struct {
	id       string
	line     int          // of the declaration, or until then of the first mention
	position graph.Vertex // in order of declaration; -1 until then
}

func newNodeSet(p *parser) *nodeSet { return &nodeSet{p: p, index: map[string]graph.Vertex{}} }

func (s *nodeSet) mention(id string, line int) graph.Vertex {
	v, known := s.index[id]
	if !known {
		v = graph.Vertex(len(s.nodes))
		s.index[id], s.nodes = v, append(s.nodes, node{id, line, -1})
	}
	return v
}

// declare returns the vertex's position.
func (s *nodeSet) declare(id string, line int) (graph.Vertex, error) {
	if id == "" {
		return 0, s.p.errorAt(line, "a node has no id")
	}
	v := s.mention(id, line)
	n := &s.nodes[v]
	if n.position >= 0 {
		return 0, s.p.errorAt(line, fmt.Sprintf("the node id %s is used on line %d already", quote(id), n.line))
	}
	n.line, n.position = line, graph.Vertex(s.p.n)
	s.p.n, s.p.ids = s.p.n+1, append(s.p.ids, id)
	return n.position, nil
}

// A tie is an edge of such a format, as text.
type tie struct {
	line           int
	source, target string
	weight         string
	direction      direction
}

func (s *nodeSet) join(t tie) error {
	if t.source == "" || t.target == "" {
		return s.p.errorAt(t.line, "an edge needs a source and a target")
	}
	s.p.line = t.line
	return s.p.addText(graph.Edge{U: s.mention(t.source, t.line), V: s.mention(t.target, t.line)}, trim(t.weight), t.direction)
}

// settle rewrites the edges from order of mention to order of declaration.
func (s *nodeSet) settle() error {
	for _, n := range s.nodes {
		if n.position < 0 {
			return s.p.errorAt(n.line, fmt.Sprintf("an edge ends at %s, and no node has that id", quote(n.id)))
		}
	}
	for i, e := range s.p.ties.edges {
		s.p.ties.edges[i] = graph.Edge{U: s.nodes[e.U].position, V: s.nodes[e.V].position}
	}
	return nil
}

// unescapeEntities decodes "&amp;" and "&#233;". Unlike a browser it insists on
// the semicolon, so that "R&D&copy" stays as it is.
func unescapeEntities(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	var b strings.Builder
	for i, piece := range strings.Split(s, "&") {
		name, rest, closed := strings.Cut(piece, ";")
		switch entity := "&" + name + ";"; {
		case i == 0:
			b.WriteString(piece)
		case closed && !strings.HasSuffix(html.UnescapeString(entity), ";"):
			b.WriteString(html.UnescapeString(entity) + rest)
		default:
			b.WriteString("&" + piece)
		}
	}
	return b.String()
}
