//! Finding the orderings and fences in a source file, and turning each into a switch.
//!
//! This reads tokens and not a syntax tree, so that it sees into the bodies of macros.

use std::collections::HashMap;
use std::ops::Range;

use anyhow::{Result, anyhow};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

const ORDERINGS: [&str; 4] = ["Acquire", "Release", "AcqRel", "SeqCst"];

/// One ordering to weaken, or one fence to remove.
pub struct Site {
    /// What selects this mutant at run time.
    pub number: usize,
    /// `file::function#ordinal`, which edits elsewhere in the file do not change.
    pub name: String,
    pub line: usize,
    /// The source text, such as `Acquire` or `fence(SeqCst)`.
    pub code: String,
}

/// Returns `source` with a switch at each site, and appends those to `sites`.
pub fn instrument(file: &str, source: &str, sites: &mut Vec<Site>) -> Result<String> {
    let tokens = source.parse().map_err(|error| anyhow!("cannot parse {file}: {error}"))?;
    let mut matches = Vec::new();
    scan(tokens, "", &mut matches);

    let mut ordinals = HashMap::new();
    let (mut output, mut copied) = (String::new(), 0);
    for Match { function, bytes, line, is_fence } in matches {
        let ordinal = ordinals.entry(function.clone()).and_modify(|n| *n += 1).or_insert(1);
        let (number, code) = (sites.len(), &source[bytes.clone()]);
        let is_on = format!("::ringway_primitives::mutant::is_on({number})");
        output += &source[copied..bytes.start];
        output += &if is_fence {
            format!("if !{is_on} {{ {code} }}")
        } else {
            format!("if {is_on} {{ ::core::sync::atomic::Ordering::Relaxed }} else {{ {code} }}")
        };
        copied = bytes.end;
        let name = format!("{file}::{function}#{ordinal}");
        sites.push(Site { number, name, line, code: code.to_owned() });
    }
    Ok(output + &source[copied..])
}

struct Match {
    function: String,
    bytes: Range<usize>,
    line: usize,
    is_fence: bool,
}

/// Collects the sites in `tokens`, which lie inside `function`, in source order.
fn scan(tokens: TokenStream, function: &str, matches: &mut Vec<Match>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let mut next = 0;
    while let Some(token) = tokens.get(next) {
        let (before, rest) = tokens.split_at(next);
        let mut found = |last: &TokenTree, is_fence| {
            let first = path_start(before).unwrap_or(token).span();
            let bytes = first.byte_range().start..last.span().byte_range().end;
            matches.push(Match {
                function: function.into(),
                bytes,
                line: first.start().line,
                is_fence,
            });
        };
        next += match rest {
            [TokenTree::Ident(word), after, ..] if word == "use" && !is_punct(after, '<') => {
                item(rest).len()
            }
            [hash, attribute, ..] if is_punct(hash, '#') && is_test_only(attribute) => {
                item(rest).len()
            }
            [TokenTree::Ident(word), TokenTree::Ident(name), ..] if word == "fn" => {
                let item = item(rest);
                if let Some(TokenTree::Group(body)) = item.last() {
                    scan(body.stream(), &name.to_string(), matches);
                }
                item.len()
            }
            [TokenTree::Ident(word), arguments @ TokenTree::Group(_), ..] if word == "fence" => {
                found(arguments, true);
                2
            }
            [TokenTree::Ident(word), ..] if ORDERINGS.iter().any(|ordering| word == ordering) => {
                found(token, false);
                1
            }
            [TokenTree::Group(group), ..] => {
                scan(group.stream(), function, matches);
                1
            }
            _ => 1,
        };
    }
}

/// The start of `tokens`, up to and with the first `;` or `{ … }`.
fn item(tokens: &[TokenTree]) -> &[TokenTree] {
    let ends = |token: &TokenTree| match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        _ => is_punct(token, ';'),
    };
    tokens.split_inclusive(ends).next().unwrap_or(tokens)
}

/// The first segment of the `a::b::` that `tokens` ends with, if it does.
fn path_start(tokens: &[TokenTree]) -> Option<&TokenTree> {
    match tokens {
        [before @ .., segment @ TokenTree::Ident(_), a, b]
            if is_punct(a, ':') && is_punct(b, ':') =>
        {
            path_start(before).or(Some(segment))
        }
        _ => None,
    }
}

fn is_test_only(attribute: &TokenTree) -> bool {
    let text = attribute.to_string().replace(' ', "");
    text == "[cfg(test)]" || text.starts_with("[cfg(all(test,")
}

fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_sites_in_code_and_macros_but_not_in_imports_comments_or_tests() {
        let source = "
            use sync::{fence, Ordering::{Acquire, Release}};
            /// Pairs with the `Release` → in `pop`.
            fn push() { a.load(Acquire); fence(SeqCst); b.cas(0, 1, Ordering::AcqRel, Relaxed); }
            macro_rules! calls { () => { fn pop() { with(|| a.store(0, Release)) } } }
            #[cfg(all(test, not(loom)))]
            mod tests { fn check() { a.load(SeqCst); } }
            mod other { fn push() { a.load(SeqCst); } }";
        let mut sites = Vec::new();
        instrument("q.rs", source, &mut sites).unwrap();
        let found: Vec<_> = sites.iter().map(|site| (&*site.name, &*site.code)).collect();
        let expected = [
            ("q.rs::push#1", "Acquire"),
            ("q.rs::push#2", "fence(SeqCst)"),
            ("q.rs::push#3", "Ordering::AcqRel"),
            ("q.rs::pop#1", "Release"),
            ("q.rs::push#4", "SeqCst"),
        ];
        assert_eq!(found, expected);
    }

    #[test]
    fn a_fence_is_kept_unless_its_switch_is_on() {
        let output = instrument("q.rs", "fn f() { sync::fence(SeqCst); }", &mut Vec::new());
        let switch = "if !::ringway_primitives::mutant::is_on(0) { sync::fence(SeqCst) }";
        assert_eq!(output.unwrap(), format!("fn f() {{ {switch}; }}"));
    }
}
