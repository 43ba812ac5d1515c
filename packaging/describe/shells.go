package main

import (
	"fmt"
	"strings"

	"fevis/internal/program/commandline"
)

// quote makes one word of a text in each of the shells.
func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func names(commands []command) string {
	var all []string
	for _, c := range commands {
		all = append(all, c.name)
	}
	return strings.Join(all, " ")
}

// pattern matches the command as the first argument, in a case statement.
func (c command) pattern() string {
	if c.name == "" {
		return "*"
	}
	return c.name
}

// cases returns the commands in the order of a case statement, where fevis itself comes last.
func cases(commands []command) []command { return append(commands[1:], commands[0]) }

const bashScript = `_fevis() {
	local word=$2 before=$3 words
	COMPREPLY=()
	case ${COMP_WORDS[1]} in
%s	esac
	if [[ $words ]]; then
		compopt +o default 2>/dev/null
		mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
	elif ((COMP_CWORD == 1)); then
		compopt -o filenames 2>/dev/null
		mapfile -t COMPREPLY < <(compgen -W '%s' -- "$word"; compgen -f -- "$word")
	fi
}
complete -o default -F _fevis fevis
`

func bash() string {
	var body strings.Builder
	for _, c := range cases(commands()) {
		var flags []string
		fmt.Fprintf(&body, "\t%s)\n\t\tcase $before in\n", c.pattern())
		for _, f := range c.flags {
			flags = append(flags, "-"+f.Name())
			if f.Kind == commandline.Word {
				fmt.Fprintf(&body, "\t\t-%s) words='%s ' ;;\n", f.Name(), strings.Join(f.Choices, " "))
			}
		}
		fmt.Fprintf(&body, "\t\t*) [[ $word == -* ]] && words='%s' ;;\n\t\tesac ;;\n", strings.Join(flags, " "))
	}
	return fmt.Sprintf(bashScript, body.String(), names(commands()[1:]))
}

func zsh() string {
	escape := strings.NewReplacer("[", `\[`, "]", `\]`, ":", `\:`).Replace
	var script strings.Builder
	script.WriteString("#compdef fevis\n\nlocal -a subcommands=(\n")
	for _, c := range commands()[1:] {
		fmt.Fprintf(&script, "\t%s\n", quote(c.name+":"+c.help))
	}
	script.WriteString(")\n((CURRENT == 2)) && _describe subcommand subcommands\ncase $words[2] in\n")
	for _, c := range cases(commands()) {
		fmt.Fprintf(&script, "%s)\n\t_arguments \\\n", c.pattern())
		for _, f := range c.flags {
			spec := "*-" + f.Name() + "[" + escape(f.Help) + "]"
			switch f.Kind {
			case commandline.File:
				spec += ":" + f.Placeholder + ":_files"
			case commandline.Word:
				spec += ":" + f.Placeholder + ":(" + strings.Join(f.Choices, " ") + ")"
			}
			fmt.Fprintf(&script, "\t\t%s \\\n", quote(spec))
		}
		script.WriteString("\t\t'*:file:_files' ;;\n")
	}
	return script.String() + "esac\n"
}

func fish() string {
	var script strings.Builder
	for _, c := range commands() {
		condition := "not __fish_seen_subcommand_from " + names(commands()[1:])
		if c.name != "" {
			condition = "__fish_seen_subcommand_from " + c.name
			fmt.Fprintf(&script, "complete -c fevis -n 'test (count (commandline -opc)) = 1' -a %s -d %s\n", c.name, quote(c.help))
		}
		for _, f := range c.flags {
			value := ""
			switch f.Kind {
			case commandline.File:
				value = " -r"
			case commandline.Word:
				value = " -x -a " + quote(strings.Join(f.Choices, " "))
			}
			fmt.Fprintf(&script, "complete -c fevis -n %s -o %s%s -d %s\n", quote(condition), f.Name(), value, quote(f.Help))
		}
	}
	return script.String()
}
