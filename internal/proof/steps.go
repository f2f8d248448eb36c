package proof

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kclub/kclub/graph"
)

// A checker checks one step at a time. Apart from the claim it has only scratch
// memory, and one goroutine uses it.
type checker struct {
	*claim
	*openCase // that the step is about

	named    []graph.Vertex // by the step
	position []graph.Vertex // where a vertex of the graph was last found in a view
	paid     []int          // by a vertex's shares
	earlier  set            // in a class
	doubtful []graph.Vertex // of the classed vertices, those that the table does not vouch for

	partners, other set
	searches
	supposition
}

var errBadBranch = errors.New("a branch needs a vertex, and a name that no open case has")

// step checks a line about s. For a branch it returns the new case.
func (c *checker) step(ctx context.Context, s *openCase, line []byte) (opened *openCase, err error) {
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	c.openCase = s
	word, rest := cutWord(line)
	switch string(word) {
	case "delete":
		return nil, c.deleteAll(ctx, rest)
	case "keep":
		return nil, c.keepAll(ctx, rest)
	case "link":
		c.link(ctx)
		return nil, nil
	case "colour":
		return nil, c.classify(ctx, rest, false)
	case "branch":
		return c.branch(ctx, rest)
	case "close":
		return nil, c.close(ctx)
	case "share":
		if c.version >= variantVersion {
			return nil, c.classify(ctx, rest, true)
		}
	case "meet":
		if c.version >= clashVersion {
			return nil, c.meet(ctx)
		}
	case "relax":
		if c.version >= clashVersion {
			return nil, c.relax(ctx, rest)
		}
	case "leave":
		if c.share != nil {
			return nil, c.leave(rest)
		}
	case "dominate":
		if c.version >= clashVersion {
			return nil, c.dominate(rest)
		}
	}
	return nil, fmt.Errorf("unknown step %.20q", word)
}

// prepare readies the case for a step, and reports whether there is anything to check.
func (c *checker) prepare() bool {
	if c.void {
		return false
	}
	c.shrink()
	return true
}

// read returns the alive vertices among those that text names, and how many it
// names in all. They are valid until the next call.
func (c *checker) read(text []byte) (alive []graph.Vertex, named int, err error) {
	c.named, err = appendVertices(c.named[:0], text, c.problem.Graph().N())
	if err != nil || c.void {
		return nil, len(c.named), err
	}
	alive = c.named[:0]
	for _, original := range c.named {
		if v, found := c.locate(original); found && c.alive.has(v) {
			alive = append(alive, v)
		}
	}
	return alive, len(c.named), nil
}

// locate finds a vertex of the graph in the case's view.
func (c *checker) locate(original graph.Vertex) (v graph.Vertex, found bool) {
	if c.origin == nil {
		return original, true
	}
	c.position = atLeast(c.position, c.problem.Graph().N())
	if v := c.position[original]; int(v) < len(c.origin) && c.origin[v] == original {
		return v, true
	}
	i, found := slices.BinarySearch(c.origin, original)
	c.position[original] = graph.Vertex(i)
	return graph.Vertex(i), found
}

// name returns a vertex as a proof writes it.
func (c *checker) name(v graph.Vertex) graph.Vertex { return c.original(v) + 1 }

// deleteAll removes vertices that are in no better club. Each removal only helps
// the others, so it takes first those that are cheap to show.
func (c *checker) deleteAll(ctx context.Context, text []byte) error {
	c.prepare()
	doubtful, _, err := c.read(text)
	if len(doubtful) == 0 {
		return err
	}
	deleteIf := func(useless func(graph.Vertex) bool) {
		doubtful = slices.DeleteFunc(doubtful, func(v graph.Vertex) bool {
			if !c.void && !useless(v) {
				return false
			}
			c.delete(v)
			return true
		})
	}
	const manySearches = 256 // they cost about as much as weighBalls
	if len(c.classes.list) > 0 && c.isHuge() && len(doubtful) > min(manySearches, c.roomyTable) {
		c.weighBalls(ctx)
	}
	deleteIf(c.knownUseless)
	for _, u := range c.kept {
		if len(doubtful) > len(c.kept) { // so one search may save many
			partners := c.exactPartners(u)
			deleteIf(func(v graph.Vertex) bool { return !partners.has(v) })
		}
	}
	// Peeling the whole graph must not take memory that is quadratic in it.
	peeling := len(c.kept) == 0 && len(c.classes.list) == 0 && c.relaxation == nil && c.graph.N() > smallTable
	if !peeling && c.tabulateFor(ctx, doubtful) {
		deleteIf(c.knownUseless)
	}
	for left := 0; left != len(doubtful); {
		left = len(doubtful)
		deleteIf(func(v graph.Vertex) bool { return ctx.Err() == nil && c.useless(ctx, v) })
	}
	if len(doubtful) > 0 {
		return fmt.Errorf("vertex %d may be in a %s club", c.name(doubtful[0]), c.better())
	}
	return nil
}

func (c *checker) better() string {
	if c.problem.Weighted() {
		return "heavier"
	}
	return "larger"
}

// knownUseless is useless, as far as that shows without a search.
func (c *checker) knownUseless(v graph.Vertex) bool {
	if c.ceiling != nil && c.ceiling[v] <= c.value {
		return true
	}
	return c.table != nil && c.hopeless(c.possiblePartners(v, fromTable), c.value, v)
}

// useless reports whether v is in no better club. Such a club lies among v's partners.
func (c *checker) useless(ctx context.Context, v graph.Vertex) bool {
	before := c.work
	partners := c.possiblePartners(v, c.exactSource())
	c.payForCeiling(c.work - before)
	hopeless := func() bool { return c.hopeless(partners, c.value, v) }
	if hopeless() {
		return true
	}
	c.applyRules(v, partners, hopeless)
	return hopeless() || c.onlyInLightCliques(ctx, v, partners)
}

// keepAll adds vertices without which the kept ones are not all within k.
func (c *checker) keepAll(ctx context.Context, text []byte) error {
	c.prepare()
	vertices, named, err := c.read(text)
	if err != nil || c.void {
		return err
	}
	for _, v := range vertices {
		c.alive.remove(v)
		needed := c.keptAreApart(ctx)
		c.alive.add(v)
		if !needed {
			return fmt.Errorf("the kept vertices do not need vertex %d", c.name(v))
		}
		c.kept = append(c.kept, v)
	}
	if len(vertices) < named { // the others are not alive
		if !c.keptAreApart(ctx) {
			return errors.New("the kept vertices do not need a vertex that is not alive")
		}
		c.void = true
	}
	return nil
}

func (c *checker) keptAreApart(ctx context.Context) bool {
	for _, u := range slices.Backward(c.kept) { // the latest are the likeliest
		c.search(u, &c.other)
		if !hasAll(c.other.bitmap, c.kept) {
			return true
		}
		if ctx.Err() != nil {
			break
		}
	}
	return false
}

// link replaces the needs, and deletes what is far from a kept vertex: such a
// vertex would need everything.
func (c *checker) link(ctx context.Context) {
	c.needs.list = c.needs.list[:0]
	if c.version >= clashVersion {
		c.classes.list, c.relaxation = c.classes.list[:0], nil // so that the case may shrink
	}
	if !c.prepare() {
		return
	}
	c.needs.latest = zeroed(c.needs.latest, c.graph.N())
	for _, u := range c.kept {
		if c.void || ctx.Err() != nil {
			break
		}
		c.linkTo(u)
	}
}

// branch moves the clubs that hold a vertex to a new case, which is its partners.
func (c *checker) branch(ctx context.Context, text []byte) (*openCase, error) {
	c.prepare()
	vertex, _ := cutWord(text)
	alive, named, err := c.read(vertex)
	if err != nil || named != 1 {
		return nil, errBadBranch
	}
	if len(alive) == 0 {
		return &openCase{void: true}, nil
	}
	v := alive[0]
	partners := c.exactPartners(v)
	if c.tableIsOutdated() && !c.muchSmaller(partners.size()) {
		c.tabulate(ctx) // once, or each child would make its own
	}
	child := c.child(v, partners)
	c.delete(v)
	return child, nil
}

func (c *checker) close(ctx context.Context) error {
	if !c.prepare() {
		return nil
	}
	c.partners.assign(c.alive, c.alive)
	if c.hopeless(&c.partners, c.value) {
		return nil
	}
	for _, u := range slices.Backward(c.kept) {
		if c.useless(ctx, u) {
			return nil
		}
	}
	return fmt.Errorf("the case may still hold a %s club", c.better())
}
