package instances

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

// xmlRoot returns the local name of a document's root element, or "".
func xmlRoot(text string) string {
	for text = trim(text); strings.HasPrefix(text, "<"); text = trim(text) {
		end := ">"
		switch {
		case strings.HasPrefix(text, "<!--"):
			end = "-->"
		case !strings.HasPrefix(text, "<?") && !strings.HasPrefix(text, "<!"):
			name := text[1:max(1, strings.IndexAny(text, " \t\n/>"))]
			return name[strings.IndexByte(name, ':')+1:]
		default:
			if tag, _, _ := strings.Cut(text, ">"); strings.Contains(tag, "[") {
				end = "]>"
			}
		}
		_, text, _ = strings.Cut(text, end)
	}
	return ""
}

// An element is an open XML element.
type element struct {
	name       string
	line       int
	attributes []xml.Attr
	textFrom   int // where its own text starts in that of the open elements
}

func (e element) attribute(name string) string {
	for _, a := range e.attributes {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}

// A path is the open elements, the root first.
type path []element

// up returns the element so many levels above the innermost, or a zero element.
func (p path) up(levels int) element {
	if levels >= len(p) {
		return element{}
	}
	return p[len(p)-1-levels]
}

// An xmlHandler gets each element as it opens, and again with its text as it
// closes.
type xmlHandler interface {
	open(at path) error
	close(at path, text []byte) error
}

// walkXML expands no entities but XML's own, and fetches nothing.
func (p *parser) walkXML(root string, h xmlHandler) error {
	d := xml.NewDecoder(strings.NewReader(p.text))
	d.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var at path
	var text []byte
	for tokens, roots := 0, 0; tokens%1024 != 0 || p.ctx.Err() == nil; tokens++ {
		p.line, _ = d.InputPos()
		token, err := d.RawToken()
		if err != nil {
			return p.endXML(err, at, roots, root)
		}
		switch t := token.(type) {
		case xml.StartElement:
			if len(at) == 0 {
				if roots++; roots > 1 || t.Name.Local != root {
					return p.fail(fmt.Sprintf("expected one <%s> element around everything, found <%s>", root, shorten(t.Name.Local, 40)))
				}
			}
			if len(at) == p.limits.nesting {
				return p.fail(fmt.Sprintf("elements are nested more than %d deep, which is the limit", p.limits.nesting))
			}
			at = append(at, element{t.Name.Local, p.line, t.Attr, len(text)})
			err = h.open(at)
		case xml.CharData:
			text = append(text, t...)
		case xml.EndElement:
			if open := at.up(0); open.name != t.Name.Local {
				return p.fail(fmt.Sprintf("</%s> does not close the open element <%s>", shorten(t.Name.Local, 40), shorten(open.name, 40)))
			}
			from := at.up(0).textFrom
			err = h.close(at, text[from:])
			at, text = at[:len(at)-1], text[:from]
		}
		if err != nil {
			return err
		}
	}
	return p.ctx.Err()
}

func (p *parser) endXML(err error, at path, roots int, root string) error {
	syntax, malformed := errors.AsType[*xml.SyntaxError](err)
	switch {
	case malformed:
		return p.errorAt(syntax.Line, "malformed XML: "+shorten(syntax.Msg, 100))
	case !errors.Is(err, io.EOF):
		return p.fail(shorten(err.Error(), 100))
	case len(at) > 0:
		return p.errorAt(at.up(0).line, fmt.Sprintf("the file ends inside the <%s> that starts here", shorten(at.up(0).name, 40)))
	case roots == 0:
		return p.errorAt(0, fmt.Sprintf("there is no <%s> element", root))
	}
	return nil
}
