package instances

import (
	"cmp"
	"strings"
)

// GEXF: <node id label> and <edge source target weight type> elements. Older
// files keep the weight in an <attvalue>.

func announcesGEXF(text string) bool { return xmlRoot(text) == "gexf" }

type gexfReader struct {
	*parser
	nodes       *nodeSet
	defaultType string
	weightID    string // of the edge attribute that is titled "weight"
	weight      string // its value in the open edge
	graphs      int
}

func readGEXF(p *parser) error {
	r := &gexfReader{parser: p, nodes: newNodeSet(p)}
	if err := p.walkXML("gexf", r); err != nil {
		return err
	}
	return r.nodes.settle()
}

func (r *gexfReader) open(at path) error {
	switch e := at.up(0); e.name {
	case "graph":
		if r.graphs++; r.graphs > 1 {
			return r.fail("a second graph starts here; save the one you want by itself")
		}
		r.defaultType = e.attribute("defaultedgetype")
		if e.attribute("mode") == "dynamic" {
			r.note("a dynamic graph, read over all of its time")
		}
	case "attribute":
		if at.up(1).attribute("class") == "edge" && strings.EqualFold(e.attribute("title"), "weight") {
			r.weightID = e.attribute("id")
		}
	case "attvalue":
		if r.weightID != "" && cmp.Or(e.attribute("for"), e.attribute("id")) == r.weightID {
			r.weight = e.attribute("value")
		}
	case "node":
		v, err := r.nodes.declare(e.attribute("id"), e.line)
		r.labels.set(v, e.attribute("label"))
		return err
	case "edge":
		r.weight = ""
	}
	return nil
}

func (r *gexfReader) close(at path, _ []byte) error {
	e := at.up(0)
	if e.name != "edge" {
		return nil
	}
	d := undirected
	if strings.EqualFold(cmp.Or(e.attribute("type"), r.defaultType), "directed") {
		d = directed
	}
	return r.nodes.join(tie{e.line, e.attribute("source"), e.attribute("target"), cmp.Or(e.attribute("weight"), r.weight), d})
}
