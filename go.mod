module github.com/urlclassifier/urlclassifier

go 1.26.0

require (
	github.com/leanovate/gopter v0.2.11 // indirect
	golang.org/x/net v0.64.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)
