// Package peers compares urlclassifier with other libraries: what they make of the
// same text, and how long they take. It is a module of its own, so that users of the
// library never fetch those others.
package peers
