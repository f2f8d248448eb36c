package instances

import (
	"cmp"
	"fmt"
	"strings"
)

// GML: keys with values, where a value is a number, a "string" or a [ list ] of
// further keys with values. The list "graph" holds lists "node" and "edge".

func announcesGML(text string) bool {
	s := gmlScanner{rest: text}
	for range 20 {
		key, value := s.next(), s.next()
		if key.kind != gmlWord || !isLetter(key.text[0]) {
			return false
		}
		if value.kind == gmlOpen {
			return strings.EqualFold(key.text, "graph")
		}
	}
	return false
}

type gmlKind uint8

const (
	gmlEnd gmlKind = iota
	gmlWord
	gmlString
	gmlOpen
	gmlClose
	gmlOpenString
)

type gmlToken struct {
	kind gmlKind
	text string
	line int
}

type gmlScanner struct {
	rest     string
	newlines int
}

func (s *gmlScanner) next() gmlToken {
	for s.rest != "" {
		t := gmlToken{text: s.rest[:1], line: s.newlines + 1}
		size := 1
		switch s.rest[0] {
		case '\n':
			s.newlines++
		case ' ', '\t', '\f', '\v':
		case '#':
			comment, _, _ := strings.Cut(s.rest, "\n")
			size = len(comment)
		case '[':
			t.kind = gmlOpen
		case ']':
			t.kind = gmlClose
		case '"':
			end := closingQuote(s.rest)
			if end < 0 {
				t.kind, size = gmlOpenString, len(s.rest)
				break
			}
			t.kind, t.text, size = gmlString, s.rest[1:end], end+1
			s.newlines += strings.Count(t.text, "\n")
		default:
			for size < len(s.rest) && s.rest[size] > ' ' && s.rest[size] != '[' && s.rest[size] != ']' && s.rest[size] != '"' {
				size++
			}
			t.kind, t.text = gmlWord, s.rest[:size]
		}
		if s.rest = s.rest[size:]; t.kind != gmlEnd {
			return t
		}
	}
	return gmlToken{line: s.newlines + 1}
}

// closingQuote finds the end of the string that starts s. GML has no backslash
// escapes, yet some programs write them; `\"` is taken for one only if the line
// has a quote to spare.
func closingQuote(s string) int {
	for at := 0; ; {
		next := strings.IndexByte(s[at+1:], '"')
		if next < 0 {
			return -1
		}
		at += 1 + next
		if s[at-1] != '\\' {
			return at
		}
		after := s[at+1:]
		if stop := strings.IndexAny(after, "\"\n]"); stop < 0 || after[stop] != '"' {
			return at
		}
	}
}

type gmlReader struct {
	*parser
	tokens gmlScanner
	nodes  *nodeSet
	graphs int
	pairs  int
}

func readGML(p *parser) error {
	r := &gmlReader{parser: p, tokens: gmlScanner{rest: p.text}, nodes: newNodeSet(p)}
	err := r.list(gmlToken{}, 0, func(key, value gmlToken) error {
		if value.kind != gmlOpen || !strings.EqualFold(key.text, "graph") {
			return r.skip(key, value, 1)
		}
		if r.graphs++; r.graphs > 1 {
			return p.errorAt(key.line, "a second graph starts here; save the one you want by itself")
		}
		return r.readGraph(key)
	})
	if err != nil {
		return err
	}
	if r.graphs == 0 {
		return p.errorAt(0, "there is no \"graph [\" in the file")
	}
	return r.nodes.settle()
}

// list calls each for every key and value, up to the end of the list that owner
// opened. If the value opens a list, each must read that too.
func (r *gmlReader) list(owner gmlToken, depth int, each func(key, value gmlToken) error) error {
	if depth > r.limits.nesting {
		return r.errorAt(owner.line, fmt.Sprintf("lists are nested more than %d deep, which is the limit", r.limits.nesting))
	}
	for {
		if r.pairs++; r.pairs%1024 == 0 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		key := r.tokens.next()
		switch {
		case key.kind == gmlEnd && depth == 0, key.kind == gmlClose && depth > 0:
			return nil
		case key.kind == gmlEnd:
			return r.errorAt(owner.line, fmt.Sprintf("the file ends inside an open [: the %s that starts here is never closed", shorten(owner.text, 40)))
		case key.kind != gmlWord || !isLetter(key.text[0]) && key.text[0] != '_' && key.text[0] < 0x80:
			return r.errorAt(key.line, "expected a key, found "+quote(key.text))
		}
		value := r.tokens.next()
		switch value.kind {
		case gmlEnd, gmlClose:
			return r.errorAt(key.line, fmt.Sprintf("the key %s has no value", quote(key.text)))
		case gmlOpenString:
			return r.errorAt(value.line, "a quote is not closed")
		default:
		}
		if err := each(key, value); err != nil {
			return err
		}
	}
}

// skip passes over a value of no interest. A node or edge within it means that
// a bracket is missing, and would be lost.
func (r *gmlReader) skip(key, value gmlToken, depth int) error {
	if value.kind != gmlOpen {
		return nil
	}
	if name := strings.ToLower(key.text); name == "node" || name == "edge" {
		return r.errorAt(key.line, fmt.Sprintf("this %s is not directly inside the graph; is a bracket missing or extra?", name))
	}
	return r.list(key, depth, func(key, value gmlToken) error { return r.skip(key, value, depth+1) })
}

func (r *gmlReader) readGraph(owner gmlToken) error {
	d := undirected
	err := r.list(owner, 1, func(key, value gmlToken) error {
		switch name := strings.ToLower(key.text); {
		case name == "node" && value.kind == gmlOpen:
			return r.readNode(key)
		case name == "edge" && value.kind == gmlOpen:
			return r.readEdge(key)
		case name == "directed" && (value.text == "1" || strings.EqualFold(value.text, "true")):
			d = directed
		}
		return r.skip(key, value, 2)
	})
	// "directed" may come after the edges.
	for i := range r.ties.kinds {
		r.ties.kinds[i] = d
	}
	r.ties.arcs = int(d) * r.ties.listed
	return err
}

// fields reads a node or edge, and returns the values of four of its keys. The
// first two may occur only once.
func (r *gmlReader) fields(owner gmlToken, keys [4]string) (values [4]string, err error) {
	err = r.list(owner, 2, func(key, value gmlToken) error {
		for i, wanted := range keys {
			// Gephi writes a column "Label" or "Id" beside the real key.
			if value.kind == gmlOpen || key.text != wanted && (values[i] != "" || !strings.EqualFold(key.text, wanted)) {
				continue
			}
			if i < 2 && values[i] != "" && wanted != "" {
				return r.errorAt(key.line, fmt.Sprintf("the %s has a second %s", owner.text, wanted))
			}
			values[i] = unescapeEntities(strings.ReplaceAll(value.text, `\"`, `"`))
		}
		return r.skip(key, value, 3)
	})
	return values, err
}

func (r *gmlReader) readNode(owner gmlToken) error {
	f, err := r.fields(owner, [4]string{"id", "", "label", "name"})
	if err != nil {
		return err
	}
	v, err := r.nodes.declare(f[0], owner.line)
	r.labels.set(v, cmp.Or(f[2], f[3]))
	return err
}

func (r *gmlReader) readEdge(owner gmlToken) error {
	f, err := r.fields(owner, [4]string{"source", "target", "weight", "value"})
	if err != nil {
		return err
	}
	return r.nodes.join(tie{owner.line, f[0], f[1], cmp.Or(f[2], f[3]), undirected})
}
