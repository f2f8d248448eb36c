package proof

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"strconv"

	"github.com/kclub/kclub/graph"
)

// classes are sets of which a club has at most one member each.
type classes struct {
	list     []class
	members  []graph.Vertex // of one class after another
	classed  bitmap         // the same
	leftover []leftover
}

type class struct {
	end   int // of its members
	share int
	// clash is 0, unless this is the last of so many classes that no club can all meet. They
	// have the same share.
	clash int
}

// A leftover is the weight of a classed vertex that its shares do not pay for.
type leftover struct {
	vertex graph.Vertex
	weight int
}

// all yields the members of each class, and its share.
func (c *classes) all() iter.Seq2[[]graph.Vertex, int] {
	return func(yield func([]graph.Vertex, int) bool) {
		start := 0
		for _, class := range c.list {
			if !yield(c.members[start:class.end], class.share) {
				return
			}
			start = class.end
		}
	}
}

// of returns the members of class i.
func (c *classes) of(i int) []graph.Vertex {
	if i == 0 {
		return c.members[:c.list[0].end]
	}
	return c.members[c.list[i-1].end:c.list[i].end]
}

// classify replaces the case's classes, by those of a share step or a colour step.
func (c *checker) classify(ctx context.Context, text []byte, withShares bool) error {
	c.classes.list, c.classes.members = c.classes.list[:0], c.classes.members[:0]
	c.relaxation = nil
	c.prepare()
	for part := range bytes.SplitSeq(text, []byte(",")) {
		if err := c.readGroup(part, withShares); err != nil {
			return err
		}
	}
	if c.void {
		return nil
	}
	if err := c.checkClasses(ctx); err != nil {
		return err
	}
	if err := c.checkClashes(ctx); err != nil {
		return err
	}
	return c.payShares(withShares)
}

// readGroup appends a class, or the classes of a clash, without checking them.
func (c *checker) readGroup(text []byte, withShare bool) error {
	const shareBits = 62 // more than all weights together, and safe to add to them
	share := 0
	if withShare && len(bytes.TrimSpace(text)) > 0 {
		number, members, found := bytes.Cut(text, []byte(":"))
		parsed, err := strconv.ParseUint(string(bytes.TrimSpace(number)), 10, shareBits)
		if !found || err != nil {
			return fmt.Errorf("%.20q does not start with a share and a colon", text)
		}
		share, text = int(parsed), members
	}
	text, isClash := bytes.CutSuffix(bytes.TrimSpace(text), []byte("|"))
	first, parts := len(c.classes.list), 0
	for part := range bytes.SplitSeq(text, []byte("|")) {
		parts++
		members, _, err := c.read(part)
		if err != nil {
			return err
		}
		if len(members) == 0 {
			continue
		}
		for i := 0; i < len(members) && !withShare; i++ {
			share = max(share, c.weight(members[i]))
		}
		c.classes.members = append(c.classes.members, members...)
		c.classes.list = append(c.classes.list, class{end: len(c.classes.members)})
	}
	group := c.classes.list[first:]
	for i := range group {
		group[i].share = share
	}
	switch {
	case parts > 1 && !isClash:
		return errors.New("each class of a clash must end with a bar")
	case isClash && c.version < clashVersion:
		return fmt.Errorf("a proof of version %d has no clashes", c.version)
	case isClash && parts == len(group): // else no club meets all, as one has no alive member
		group[parts-1].clash = parts
	}
	return nil
}

// checkClasses demands that no two members of a class are partners. The table that
// the case has, often its parent's, may show that; only otherwise is a new one considered.
func (c *checker) checkClasses(ctx context.Context) error {
	c.doubtful = c.doubtful[:0]
	for members := range c.classes.all() {
		if c.isHuge() && c.farApart(members) {
			continue
		}
		c.earlier.reset(c.graph.N())
		for i, v := range members {
			if c.earlier.has(v) {
				return fmt.Errorf("vertex %d is in a class twice", c.name(v))
			}
			if i > 0 && !c.knownApart(v, &c.earlier) {
				c.doubtful = append(c.doubtful, v)
			}
			c.earlier.insert(v)
		}
	}
	if len(c.doubtful) == 0 {
		return nil
	}
	c.tabulateFor(ctx, c.doubtful)
	for members := range c.classes.all() {
		if err := c.checkClass(ctx, members); err != nil {
			return err
		}
	}
	return nil
}

// checkClass demands that no two members are partners.
func (c *checker) checkClass(ctx context.Context, members []graph.Vertex) error {
	c.earlier.reset(c.graph.N())
	c.earlier.insert(members[0])
	for _, v := range members[1:] {
		if u, found := c.partnerAmong(v, &c.earlier); found {
			return fmt.Errorf("vertices %d and %d may be in one club", c.name(u), c.name(v))
		}
		c.earlier.insert(v)
	}
	return ctx.Err()
}

// payShares finds who is classed, and what their classes' shares leave of their weights.
func (c *checker) payShares(severalClasses bool) error {
	c.classes.classed = zeroed(c.classes.classed, len(c.alive))
	c.paid = atLeast(c.paid, c.graph.N())
	for members, share := range c.classes.all() {
		for _, v := range members {
			if !c.classes.classed.has(v) {
				c.classes.classed.add(v)
				c.paid[v] = 0
			} else if !severalClasses {
				return fmt.Errorf("vertex %d is coloured twice", c.name(v))
			}
			c.paid[v] += min(share, c.weight(v)-c.paid[v])
		}
	}
	c.classes.leftover = c.classes.leftover[:0]
	for v := range c.classes.classed.all() {
		if c.paid[v] < c.weight(v) {
			c.classes.leftover = append(c.classes.leftover, leftover{v, c.weight(v) - c.paid[v]})
		}
	}
	return nil
}
