package main

import (
	"io"
	"os"
	"strings"

	"github.com/urlclassifier/urlclassifier/rules/category"
)

// This file reads rule files for all commands.

// A fileError is a failure to parse a rule file.
type fileError struct {
	name string
	err  error
}

func (e *fileError) Error() string {
	return e.name + ": " + strings.ReplaceAll(e.err.Error(), "\n", "\n"+e.name+": ")
}

func (e *fileError) Unwrap() error { return e.err }

// load parses a rule file.
func load[T any](c console, name string, parse func(io.Reader) (T, error)) (rules T, err error) {
	file, err := os.Open(name) //nolint:gosec // the user names the file
	if err != nil {
		return rules, err
	}
	defer file.Close()
	meter := newMeter(c.err, true)
	defer meter.clear()
	if rules, err = parse(&meteredFile{file: file, meter: meter}); err != nil {
		return rules, &fileError{name, err}
	}
	return rules, nil
}

// loadOrRead is load for a command that takes "-" for standard input.
func loadOrRead[T any](c console, name string, parse func(io.Reader) (T, error)) (T, error) {
	if name != "-" {
		return load(c, name, parse)
	}
	rules, err := parse(c.in)
	if err != nil {
		return rules, &fileError{nameOfInput(name), err}
	}
	return rules, nil
}

func nameOfInput(name string) string {
	if name == "-" {
		return "standard input"
	}
	return name
}

// A loader reads the rules that a name stands for.
type loader[T any] func(c console, name string) (T, error)

func fromFile[T any](parse func(io.Reader) (T, error)) loader[T] {
	return func(c console, name string) (T, error) { return load(c, name, parse) }
}

// loadCategories reads a CSV file, or a folder in squidGuard's layout.
func loadCategories(c console, name string) (*category.Table, error) {
	info, err := os.Stat(name) //nolint:gosec // the user names the file
	if err != nil || !info.IsDir() {
		return load(c, name, category.Parse)
	}
	table, err := category.ParseFS(os.DirFS(name))
	if err != nil {
		return nil, &fileError{name, err}
	}
	return table, nil
}
