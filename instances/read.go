package instances

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/kclub/kclub/graph"
)

// Open reads the graph in a file. If there is no such file and path is one of
// [Builtins], it returns that graph. It returns ctx.Err() once ctx ends.
func Open(ctx context.Context, path string, opt Options) (*Instance, error) {
	if err := opt.validate(); err != nil {
		return nil, err
	}
	return untilDone(ctx, func() (*Instance, error) {
		p := newParser(ctx, path, opt)
		info, err := os.Stat(path)
		if errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
			if g, found := Builtin(path); found {
				return p.adopt(g)
			}
		}
		if err != nil {
			return nil, fileError(path, err)
		}
		if info.IsDir() {
			return nil, p.errorAt(0, "this is a folder, not a graph file")
		}
		f, err := os.Open(path)
		if err != nil {
			return nil, fileError(path, err)
		}
		defer f.Close()
		return p.read(f, info.Size())
	})
}

// Read reads a graph from r. The name appears in messages, and its extension
// helps to tell the format. Read returns ctx.Err() once ctx ends, even if r is
// stalled; a call of r.Read may then still be waiting.
func Read(ctx context.Context, r io.Reader, name string, opt Options) (*Instance, error) {
	if err := opt.validate(); err != nil {
		return nil, err
	}
	return untilDone(ctx, func() (*Instance, error) { return newParser(ctx, name, opt).read(r, 0) })
}

// untilDone stops waiting for read when ctx ends. The parsers watch ctx too,
// but a stalled pipe and graph.New cannot.
func untilDone(ctx context.Context, read func() (*Instance, error)) (*Instance, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if ctx.Done() == nil {
		return read()
	}
	type outcome struct {
		in  *Instance
		err error
	}
	done := make(chan outcome, 1)
	go func() {
		in, err := read()
		done <- outcome{in, err}
	}()
	select {
	case o := <-done:
		if ctx.Err() == nil {
			return o.in, o.err
		}
	case <-ctx.Done():
	}
	return nil, ctx.Err()
}

func fileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", printable(name), err)
}

// read takes the size of what r holds, or 0 if that is unknown.
func (p *parser) read(r io.Reader, size int64) (*Instance, error) {
	if err := p.load(r, size); err != nil {
		return nil, err
	}
	format, err := p.detect()
	if err != nil {
		return nil, err
	}
	if !format.isTable() && p.opt.describesTable() {
		return nil, p.errorAt(0, fmt.Sprintf("--columns, --weight-column, --header, --comments and --separator "+
			"are for edge lists and matrices, and this file is read as %s", format))
	}
	p.in.Format = format
	c, _ := format.codec()
	if err := c.read(p); err != nil {
		if p.ctx.Err() != nil {
			return nil, p.ctx.Err()
		}
		return nil, err
	}
	return p.finish()
}

// adopt applies the options to a built-in graph as they would apply to a file.
func (p *parser) adopt(g *graph.Graph) (*Instance, error) {
	if p.opt.describesTable() {
		return nil, p.errorAt(0, "a built-in graph has no columns, header, comments or separator")
	}
	p.n, p.ties.edges = g.N(), slices.Collect(g.Edges())
	p.ties.weights, p.ties.kinds = slices.Repeat([]float64{1}, g.M()), make([]direction, g.M())
	p.ties.listed = g.M()
	return p.finish()
}
