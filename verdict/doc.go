// Package verdict has the answers that classifiers give, the reason codes for refusals, and the
// [Classifier] interface.
//
// Most programs use it only to tell refusals apart:
//
//	_, err := list.Check(untrusted)
//	if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok && refusal.Reason == verdict.PortNotAllowed {
//		fmt.Println("Please use the default port.")
//	}
//
// A URL may be used only if the answer is [Match]. Do not test for NotAMatch alone, because a hostile
// URL is often [Invalid].
//
// The code of a [Reason] never changes, but later releases may add codes. The text from
// [Reason.Sentence] may change. That text holds nothing of the URL, so it is safe to show to a user.
package verdict
