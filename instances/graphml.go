package instances

import (
	"cmp"
	"strings"

	"github.com/kclub/kclub/graph"
)

// GraphML: <key> elements name the attributes, which <node> and <edge> elements
// carry in <data>. A node may hold a graph, whose nodes count like the others.

func announcesGraphML(text string) bool { return xmlRoot(text) == "graphml" }

type graphMLReader struct {
	*parser
	nodes *nodeSet

	labelKeys     map[string]int // by key id; the higher rank wins
	weightKeys    map[string]int
	defaultWeight string

	directions []direction // of the open graphs
	openNodes  []graphMLNode
	weight     ranked // of the open edge
	graphs     int
	nested     bool
}

type graphMLNode struct {
	v     graph.Vertex
	label ranked
}

// A ranked text keeps the best of several offers.
type ranked struct {
	text string
	rank int
}

func (r *ranked) offer(text []byte, rank int) {
	if rank > r.rank {
		if text := trim(string(text)); text != "" {
			*r = ranked{text, rank}
		}
	}
}

func readGraphML(p *parser) error {
	r := &graphMLReader{parser: p, nodes: newNodeSet(p), labelKeys: map[string]int{}, weightKeys: map[string]int{}}
	if err := p.walkXML("graphml", r); err != nil {
		return err
	}
	if r.nested {
		p.warn(0, "some nodes hold graphs; such a group is read as a vertex, and so is each of its members")
	}
	return r.nodes.settle()
}

func (r *graphMLReader) open(at path) error {
	switch e, parent := at.up(0), at.up(1).name; {
	case e.name == "key":
		r.declareKey(e)
	case e.name == "graph":
		if parent == "graphml" {
			if r.graphs++; r.graphs > 1 {
				return r.fail("a second graph starts here; save the one you want by itself")
			}
		}
		r.nested = r.nested || parent == "node"
		d := undirected
		if e.attribute("edgedefault") == "directed" {
			d = directed
		}
		r.directions = append(r.directions, d)
	case e.name == "hyperedge":
		return r.fail("a hyperedge is no edge of a graph")
	case (e.name == "node" || e.name == "edge") && parent != "graph" && parent != "data":
		return r.fail("this <" + e.name + "> is not directly inside a <graph>")
	case e.name == "node" && parent == "graph":
		v, err := r.nodes.declare(e.attribute("id"), e.line)
		r.openNodes = append(r.openNodes, graphMLNode{v: v})
		return err
	case e.name == "edge":
		r.weight = ranked{}
	}
	return nil
}

func (r *graphMLReader) declareKey(key element) {
	id := key.attribute("id")
	switch strings.ToLower(cmp.Or(key.attribute("attr.name"), id)) {
	case "label":
		r.labelKeys[id] = 3
	case "name":
		r.labelKeys[id] = 2
	case "weight", "edge weight":
		r.weightKeys[id] = 2
	case "value":
		r.weightKeys[id] = 1
	}
}

func (r *graphMLReader) close(at path, text []byte) error {
	switch e, parent := at.up(0), at.up(1); {
	case e.name == "default" && r.weightKeys[parent.attribute("id")] > 0 && parent.attribute("for") != "node":
		r.defaultWeight = string(text)
	case e.name == "data" && parent.name == "edge":
		r.weight.offer(text, r.weightKeys[e.attribute("key")])
	case e.name == "data" && parent.name == "node" && len(r.openNodes) > 0:
		r.openNodes[len(r.openNodes)-1].label.offer(text, r.labelKeys[e.attribute("key")])
	case e.name == "NodeLabel" && len(r.openNodes) > 0: // yEd
		r.openNodes[len(r.openNodes)-1].label.offer(text, 1)
	case e.name == "graph":
		r.directions = r.directions[:len(r.directions)-1]
	case e.name == "node" && parent.name == "graph":
		n := r.openNodes[len(r.openNodes)-1]
		r.openNodes = r.openNodes[:len(r.openNodes)-1]
		r.labels.set(n.v, n.label.text)
	case e.name == "edge" && parent.name == "graph":
		d := r.directions[len(r.directions)-1]
		switch e.attribute("directed") {
		case "true", "1":
			d = directed
		case "false", "0":
			d = undirected
		}
		return r.nodes.join(tie{e.line, e.attribute("source"), e.attribute("target"), cmp.Or(r.weight.text, r.defaultWeight), d})
	}
	return nil
}
