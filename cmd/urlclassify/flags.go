package main

import (
	"errors"
	"flag"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// parseFlags parses flags wherever they stand before "--", and returns the other arguments.
func parseFlags(flags *flag.FlagSet, args []string) (arguments []string, err error) {
	for len(args) > 0 {
		arg, n := args[0], 1
		switch {
		case arg == "--":
			return append(arguments, args[1:]...), nil
		case len(arg) < 2 || arg[0] != '-':
			arguments = append(arguments, arg)
		default:
			if takesValue(flags.Lookup(strings.TrimLeft(arg, "-"))) {
				n = min(2, len(args))
			}
			if err := flags.Parse(args[:n]); err != nil {
				return nil, err
			}
		}
		args = args[n:]
	}
	return arguments, nil
}

func takesValue(f *flag.Flag) bool {
	if f == nil {
		return false
	}
	boolean, ok := f.Value.(interface{ IsBoolFlag() bool })
	return !ok || !boolean.IsBoolFlag()
}

// listFlag declares a flag that may be repeated.
func listFlag[T any](flags *flag.FlagSet, list *[]T, name, usage string, parse func(string) (T, error)) {
	flags.Func(name, usage+" (repeatable)", func(text string) error {
		v, err := parse(text)
		*list = append(*list, v)
		return err
	})
}

func verbatim(text string) (string, error) { return text, nil }

// onceFlag declares a flag for which a second value would silently replace the first.
func onceFlag(flags *flag.FlagSet, name, usage string) *string {
	value := new(string)
	flags.Func(name, usage, func(text string) error {
		switch {
		case *value != "":
			return errors.New("it may be given only once")
		case text == "":
			return errors.New("it is empty")
		}
		*value = text
		return nil
	})
	return value
}

// commonFlags are those of every command that classifies URLs.
type commonFlags struct {
	context     urlvalue.Context
	schemesOf   node.Node // the classifier whose custom schemes the parser must know
	json, quiet bool
}

func (f *commonFlags) declare(flags *flag.FlagSet) {
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	flags.BoolVar(&f.quiet, "quiet", false, "print nothing; only the exit status tells")
	flags.Func("mode", "read URLs in `MODE` coder (the default), machine or user", func(text string) error {
		modes := map[string]urlvalue.Mode{"coder": urlvalue.Coder, "machine": urlvalue.Machine, "user": urlvalue.User}
		var ok bool
		if f.context.Mode, ok = modes[strings.ToLower(text)]; !ok {
			return errors.New("the modes are coder, machine and user")
		}
		return nil
	})
}

func (f *commonFlags) parse(text string) urlvalue.Value { return f.schemesOf.Parse(f.context, text) }
