package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/kclub/kclub"
)

func backendsCommand(c *console) *cli.Command {
	return &cli.Command{
		Name: "backends", Usage: "show which solvers were found, and how to get the others", UsageText: "kclub backends [--json]",
		Description: "Example:\n  KCLUB_HIGHS_LIB=/opt/highs/lib/libhighs.so kclub backends",
		Flags:       []cli.Flag{c.jsonFlag()},
		Action: func(cc *cli.Context) error {
			if err := noOperand(cc); err != nil {
				return err
			}
			found := struct {
				Backends []kclub.BackendInfo `json:"backends"`
			}{kclub.Backends()}
			return report(c, found, func() {
				rows := [][]string{{"backend", "version", "where"}}
				for _, b := range found.Backends {
					rows = append(rows, []string{string(b.Name), cmp.Or(b.Version, "missing"), cmp.Or(b.Path, b.Problem, "built in")})
				}
				c.table(rows)
			})
		},
	}
}
