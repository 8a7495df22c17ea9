// Package suggest proposes subject terms for a document, each with a score and its evidence.
//
// # How a term is found
//
// Each title, abstract and body is cut into words, and read in the language that those words show.
// A label counts as found when the stems of all its words are in the document, and is graded by how
// closely they stand: a phrase, the same words in another order, one sentence, or scattered. Case
// and context then weed out what only looks like a label: "aids" is not AIDS, the verb "lead" is no
// metal, and a guinea pig is no pig. An acronym that the text defines counts as its long form, and the
// names of places are set aside for Coverage.
//
// AGROVOC's labels are eked out with the wordings that authors use (package data).
// A text in another language than the vocabulary's main one is read a second time, word for word,
// through a glossary that is drawn from the vocabulary's own translations.
//
// Indexers also assign concepts that the text never names. Two sources add those: the thesaurus,
// through the broader, related and narrower concepts of what was found, and a memory of indexed
// records, through a linear model and the votes of the most similar records. Concepts and glosses are the
// same in every language, so what the memory learnt from English serves French.
//
// # How it is ranked
//
// A small forest of decision trees first judges each named concept by the text alone. That verdict
// weights everything after it: the support that concepts lend each other, the question put to the
// memory, and the categories. A second forest then scores the likeliest candidates on some seventy
// features, which internal/rank/features.go lists with their reasons. The forests are trained on the
// logistic loss, so a score is a probability: of ten terms scored 0.8, an indexer chose about eight.
//
// A memory learns one collection's habits, and those do not travel. So the default model's forests
// were trained with whole providers and collections hidden from the memory, and trust it only as far
// as a document resembles what it holds. [Train] adds a second memory, of the user's own records,
// and more trees that may lean on it. A thesaurus other than AGROVOC is ranked with no memory at all.
//
// Categories come from signal descriptors, carried down AGROVOC's hierarchy and crossed with what
// kind of thing the document is about, together with the memory. No feature names a category, so one
// that no training record has is ranked like any other.
package suggest
