package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// A shell has a completion script. Each passes the words so far to
// "kclub completion words", and falls back on file names.
type shell string

func completionScripts() map[shell]string {
	return map[shell]string{
		"bash": `_kclub() {
	local IFS=$'\n'
	COMPREPLY=($(kclub completion words "${COMP_WORDS[@]:1:COMP_CWORD}"))
}
complete -o default -F _kclub kclub
`,
		"zsh": `_kclub() {
	local -a found=(${(f)"$(kclub completion words "${(@)words[2,CURRENT]}")"})
	if (( $#found )); then compadd -a found; else _files; fi
}
compdef _kclub kclub
`,
		"fish": `complete -c kclub -a '(set -l last (commandline -ct); kclub completion words (commandline -opc)[2..] "$last")'
`,
	}
}

func completionCommand(c *console) *cli.Command {
	command := &cli.Command{
		Name: "completion", Usage: "print a completion script for a shell", UsageText: "kclub completion bash|zsh|fish",
		Description: "Example:\n  source <(kclub completion bash)", HideHelpCommand: true,
	}
	for _, name := range []shell{"bash", "zsh", "fish"} {
		command.Subcommands = append(command.Subcommands, &cli.Command{Name: string(name), Usage: "the script for " + string(name), Action: func(cc *cli.Context) error {
			fmt.Fprint(c.out, completionScripts()[name])
			return noOperand(cc)
		}})
	}
	command.Subcommands = append(command.Subcommands, &cli.Command{Name: "words", Hidden: true, HideHelp: true, SkipFlagParsing: true, Action: func(cc *cli.Context) error {
		if typed := cc.Args().Slice(); len(typed) > 0 {
			last := len(typed) - 1
			for _, word := range candidates(commands(c), typed[:last], typed[last]) {
				if strings.HasPrefix(word, typed[last]) {
					fmt.Fprintln(c.out, word)
				}
			}
		}
		return nil
	}})
	return command
}

// candidates returns what may follow the words before. Nothing means a file name.
func candidates(commands []*cli.Command, before []string, partial string) []string {
	if len(before) == 0 {
		return commandNames(commands)
	}
	i := slices.IndexFunc(commands, func(c *cli.Command) bool { return c.Name == before[0] })
	if i < 0 {
		return nil
	}
	command, previous := commands[i], before[len(before)-1]
	if len(command.Subcommands) > 0 {
		return candidates(command.Subcommands, before[1:], partial)
	}
	if flag, ok := findFlag(command, strings.TrimLeft(previous, "-")).(*cli.GenericFlag); ok && strings.HasPrefix(previous, "-") {
		return flag.Value.(*value).choices
	}
	if strings.HasPrefix(partial, "-") {
		return flagNames(command)
	}
	return nil
}
