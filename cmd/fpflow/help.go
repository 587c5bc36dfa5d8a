package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// fitHelp keeps the help of every command within lineWidth, and makes an unknown topic an error.
func fitHelp(root *cobra.Command) {
	wrapped := fmt.Sprintf(".FlagUsagesWrapped %d ", lineWidth)
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages ", wrapped))
	for _, command := range root.Commands() {
		paragraphs := strings.Split(command.Long, "\n\n")
		for i, paragraph := range paragraphs {
			if width(paragraph) > lineWidth {
				paragraphs[i] = wrap(strings.ReplaceAll(paragraph, "\n", " "), lineWidth)
			}
		}
		command.Long = strings.Join(paragraphs, "\n\n")
	}
	root.SetHelpCommand(helpCommand(root))
}

// helpCommand replaces cobra's own, which exits with 0 whatever it is asked.
func helpCommand(root *cobra.Command) *cobra.Command {
	var names []string
	for _, command := range root.Commands() {
		names = append(names, command.Name())
	}
	return &cobra.Command{
		Use: "help [COMMAND]", Short: "Explain a command", Example: "  fpflow help solve", ValidArgs: names,
		RunE: func(_ *cobra.Command, words []string) error {
			topic, rest, err := root.Find(words)
			if err != nil || topic == root && len(rest) > 0 {
				return usage("there is no command %q; `fpflow help` lists them", strings.Join(words, " "))
			}
			topic.InitDefaultHelpFlag()
			topic.InitDefaultVersionFlag()
			return topic.Help()
		},
	}
}
