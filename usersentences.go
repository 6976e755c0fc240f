package urlclassifier

import "github.com/urlclassifier/urlclassifier/verdict"

// These are all the sentences of [Error.UserMessage]. Each is a constant, so that neither a URL nor a
// rule can get into one. They say "address" for a URL, and "site name" for a host. None gives an example
// of a host, which the rules might refuse.
const (
	sayEnterAddress = "Enter an address."
	sayNotAccepted  = "This address is not accepted here, so enter a different one."
	sayMistyped     = "This address is not written correctly, so check it or copy it again."
	sayIncomplete   = "This address is missing a part that is needed here, so check that you have entered all of it."
	sayTooLong      = "This address is too long, so enter a shorter one."
	sayOurMistake   = "We could not check this address because of a problem on our side, so try again later."

	sayStartWithHTTPS = "Enter a full web address, with https:// at the start."
	sayHTTPSForHTTP   = "Enter a secure address, with https:// instead of http:// at the start."
	sayCheckStart     = "The start of this address is missing or is not accepted here, so check how it begins."
	sayTwoSlashes     = "Check that the first colon (:) is followed by exactly two slashes (//) and then the site name."

	sayHiddenCharacter = "This address contains a hidden or damaged character, so type it again instead of pasting it."
	sayBadCharacter    = "This address contains a space or another character that cannot be used, so check it or copy it again."
	sayBackslash       = `Replace each backslash (\) in the address with a forward slash (/).`
	sayPercentSign     = "The part of this address with a percent sign (%) cannot be read, so copy it again or enter a different address."
	sayDots            = "This address has dots or slashes in a place where they cannot be used, so check it or copy it again."
	sayTwoReadings     = "This address has a part that different sites read in different ways, so enter a different one."
	sayCredentials     = "Remove the user name or password, and the @ sign, from before the site name."
	sayUsername        = "The user name before the @ sign is not accepted here, so check it or enter a different address."

	saySiteNameMistyped = "The site name is not written correctly, so check it for typing mistakes."
	saySiteNameDots     = "The site name has an extra dot or a missing part, so check it for typing mistakes."
	saySiteNameTooLong  = "The site name is too long, so check it for typing mistakes."
	sayLookalike        = "The site name contains a special form of a letter or sign, so type the name again with ordinary ones."
	sayTwoSites         = "The site name has a character, such as ß, that can lead to two different sites, so enter a different address."
	sayNumericHost      = "The numbers that stand for the site cannot be used as written, so check them or enter the site's name."
	saySiteNotAccepted  = "The site in this address is not accepted here, so check the site name or enter a different address."
	sayNotPublic        = "This address is not on the public internet, so check the site name or enter a different address."
	sayPortMistyped     = "Check the colon (:) after the site name, which can only be followed by a number from 1 to 65535."
	sayPortNotAccepted  = "The number after the site name and the colon (:) is not accepted here, so remove both or correct the number."

	sayPageNotAccepted     = "The page that this address leads to is not accepted here, so enter the address of a different page."
	sayQueryNotAccepted    = "The part after the question mark (?) is not accepted here, so remove or correct that part."
	sayFragmentNotAccepted = "The part after the # sign is not accepted here, so remove or correct that part."
	sayInnerAddress        = "This address contains another address that cannot be used, so enter a different one."
	sayFileType            = "This type of file is not accepted here, so choose a different file."
	sayTooLarge            = "The file or text in this address is too large, so choose a smaller one."

	// These are only for CheckHost.
	sayEnterSiteName       = "Enter a site name."
	sayOnlySiteName        = "Enter only the site name, with nothing before or after it."
	saySiteNameNotAccepted = "This site name is not accepted here, so check it or enter a different one."
)

// userSentences has a sentence for every reason code. Codes that mean the same to a person share one.
var userSentences = map[verdict.Reason]string{
	verdict.NUL:              sayHiddenCharacter,
	verdict.ControlCharacter: sayHiddenCharacter,
	verdict.EncodedNewline:   sayPercentSign,
	verdict.Backslash:        sayBackslash,
	verdict.RootParent:       sayDots,
	verdict.EncodedDots:      sayTwoReadings,
	verdict.AmbiguousPath:    sayDots,
	verdict.AmbiguousIPv4:    sayNumericHost,
	verdict.MappedHost:       sayLookalike,
	verdict.IDNADeviation:    sayTwoSites,
	verdict.ZoneID:           sayNumericHost,
	verdict.BadEscape:        sayPercentSign,
	verdict.NonUTF8Escape:    sayPercentSign,
	verdict.Semicolon:        sayQueryNotAccepted,

	verdict.NoURL:               sayEnterAddress,
	verdict.BadMode:             sayOurMistake,
	verdict.BadBase:             sayOurMistake,
	verdict.TooLong:             sayTooLong,
	verdict.InvalidUTF8:         sayHiddenCharacter,
	verdict.BadCharacter:        sayBadCharacter,
	verdict.BadScheme:           sayCheckStart,
	verdict.MissingHost:         sayTwoSlashes,
	verdict.UnexpectedAuthority: sayDots,
	verdict.Password:            sayCredentials,
	verdict.MultipleAt:          sayCredentials,
	verdict.EmptyLabel:          saySiteNameDots,
	verdict.HostTooLong:         saySiteNameTooLong,
	verdict.BadIDNA:             saySiteNameMistyped,
	verdict.BadHostCharacter:    saySiteNameMistyped,
	verdict.BadIPv4:             sayNumericHost,
	verdict.BadIPv6:             saySiteNameMistyped,
	verdict.IPvFuture:           saySiteNameMistyped,
	verdict.BadPort:             sayPortMistyped,
	verdict.BadFile:             sayMistyped,
	verdict.BadBlob:             sayMistyped,
	verdict.MissingComma:        sayMistyped,
	verdict.BadBase64:           sayMistyped,
	verdict.BadMediaType:        sayMistyped,

	verdict.Username:         sayCredentials,
	verdict.NestedURLInvalid: sayInnerAddress,
	verdict.NoClassifier:     sayOurMistake,
	verdict.CustomInvalid:    sayNotAccepted,
	verdict.UnsafeCapture:    sayNotAccepted,

	verdict.SchemeNotAllowed:     sayCheckStart,
	verdict.UsernameNotAllowed:   sayUsername,
	verdict.HostNotAllowed:       saySiteNotAccepted,
	verdict.HostDenied:           saySiteNotAccepted,
	verdict.HostNotPublic:        sayNotPublic,
	verdict.PortNotAllowed:       sayPortNotAccepted,
	verdict.PathNotAllowed:       sayPageNotAccepted,
	verdict.PathDenied:           sayPageNotAccepted,
	verdict.QueryNotAllowed:      sayQueryNotAccepted,
	verdict.QueryKeyNotAllowed:   sayQueryNotAccepted,
	verdict.QueryKeyMissing:      sayIncomplete,
	verdict.QueryKeyRepeated:     sayQueryNotAccepted,
	verdict.QueryValueNotAllowed: sayQueryNotAccepted,
	verdict.QueryDenied:          sayQueryNotAccepted,
	verdict.FragmentNotAllowed:   sayFragmentNotAccepted,
	verdict.FragmentDenied:       sayFragmentNotAccepted,
	verdict.MediaTypeNotAllowed:  sayFileType,
	verdict.ContentTooLarge:      sayTooLarge,
	verdict.ContentNotAllowed:    sayNotAccepted,
	verdict.CustomNotAllowed:     sayNotAccepted,
	verdict.RelativeURL:          sayCheckStart,
	verdict.NoRuleMatches:        sayNotAccepted,
	verdict.RuleDenied:           sayNotAccepted,
	verdict.LengthNotAllowed:     sayTooLong,
}

func userSentence(reason verdict.Reason) string {
	if sentence, ok := userSentences[reason]; ok {
		return sentence
	}
	return sayNotAccepted // the code is a caller's own, and may hold anything
}
