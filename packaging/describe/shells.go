package main

import (
	"fmt"
	"strings"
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

func (u usage) bash() string {
	var body strings.Builder
	for _, c := range cases(u.commands()) {
		var flags []string
		fmt.Fprintf(&body, "\t%s)\n\t\tcase $before in\n", c.pattern())
		for _, o := range c.options {
			if flags = append(flags, o.flag); o.value != "" && !o.takesFile() {
				fmt.Fprintf(&body, "\t\t%s) words='%s ' ;;\n", o.flag, choices[o.flag])
			}
		}
		fmt.Fprintf(&body, "\t\t*) [[ $word == -* ]] && words='%s' ;;\n\t\tesac ;;\n", strings.Join(flags, " "))
	}
	return fmt.Sprintf(bashScript, body.String(), names(u.commands()[1:]))
}

func (u usage) zsh() string {
	escape := strings.NewReplacer("[", `\[`, "]", `\]`, ":", `\:`).Replace
	var script strings.Builder
	script.WriteString("#compdef fevis\n\nlocal -a subcommands=(\n")
	for _, c := range u.commands()[1:] {
		fmt.Fprintf(&script, "\t%s\n", quote(c.name+":"+c.help))
	}
	script.WriteString(")\n((CURRENT == 2)) && _describe subcommand subcommands\ncase $words[2] in\n")
	for _, c := range cases(u.commands()) {
		fmt.Fprintf(&script, "%s)\n\t_arguments \\\n", c.pattern())
		for _, o := range c.options {
			spec := "*" + o.flag + "[" + escape(o.help) + "]"
			switch {
			case o.takesFile():
				spec += ":" + o.value + ":_files"
			case o.value != "":
				spec += ":" + o.value + ":(" + choices[o.flag] + ")"
			}
			fmt.Fprintf(&script, "\t\t%s \\\n", quote(spec))
		}
		script.WriteString("\t\t'*:file:_files' ;;\n")
	}
	return script.String() + "esac\n"
}

func (u usage) fish() string {
	var script strings.Builder
	commands := u.commands()
	for _, c := range commands {
		condition := "not __fish_seen_subcommand_from " + names(commands[1:])
		if c.name != "" {
			condition = "__fish_seen_subcommand_from " + c.name
			fmt.Fprintf(&script, "complete -c fevis -n 'test (count (commandline -opc)) = 1' -a %s -d %s\n", c.name, quote(c.help))
		}
		for _, o := range c.options {
			value := ""
			switch {
			case o.takesFile():
				value = " -r"
			case o.value != "":
				value = " -x -a " + quote(choices[o.flag])
			}
			fmt.Fprintf(&script, "complete -c fevis -n %s -o %s%s -d %s\n", quote(condition), o.flag[1:], value, quote(o.help))
		}
	}
	return script.String()
}
