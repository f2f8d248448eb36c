package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub"
)

func mergeCommand(c *console) *cli.Command {
	return &cli.Command{
		Name: "merge", Usage: "join the JSON results of solve --shard", UsageText: "kclub merge RESULT.json... [--json]",
		Description: "Example:\n  parallel 'kclub solve g.txt -k 3 --shard {}/8 --json > part{}.json' ::: 1 2 3 4 5 6 7 8\n  kclub merge part*.json",
		Flags:       []cli.Flag{c.jsonFlag()},
		Action:      func(cc *cli.Context) error { return merge(c, cc.Args().Slice()) },
	}
}

func merge(c *console, names []string) (err error) {
	if len(names) == 0 {
		return errors.New("merge needs the JSON results of shards; see kclub merge --help")
	}
	shards := make([]*kclub.Result, len(names))
	for i, name := range names {
		if shards[i], err = readFile(c, name, kclub.ReadResult); err != nil {
			return err
		}
	}
	merged, open, err := kclub.Merge(shards...)
	if misfit, ok := errors.AsType[*kclub.MergeError](err); ok {
		return fmt.Errorf("%s %s", names[misfit.Position], misfit.Why)
	} else if err != nil {
		return err
	}
	if len(open) > 0 {
		c.note(fmt.Sprintf("warning: of %d shards, these are missing or unfinished: %s", shards[0].Shard.Count, strings.Trim(fmt.Sprint(open), "[]")))
	}
	return report(c, merged, func() { c.result(merged) })
}
