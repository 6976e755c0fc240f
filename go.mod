module github.com/urlclassifier/urlclassifier

go 1.26.0

require (
	github.com/leanovate/gopter v0.2.11
	golang.org/x/net v0.64.0
	golang.org/x/text v0.44.0
)
