package main

import (
	"slices"

	"fevis/internal/program/commandline"
)

// A command is a subcommand, or with no name fevis itself, and the flags that are offered for it.
type command struct {
	name, help string
	flags      []commandline.Flag
}

// commands returns fevis itself, and then its subcommands.
func commands() []command {
	all := []command{{name: commandline.Draw}}
	for _, c := range commandline.Subcommands {
		all = append(all, command{name: c.Name, help: c.Help})
	}
	for i, c := range all {
		all[i].flags = slices.DeleteFunc(commandline.FlagsOf(c.name), func(f commandline.Flag) bool { return f.Help == "" })
	}
	return all
}
