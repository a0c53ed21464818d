//! Finds the definitions that a plot needs, in an order in which they can be read.
//!
//! The others are never read, so a program may define figures and arrays as it likes.

use super::functions::SLOTS;
use super::key;
use super::piece::Piece;
use super::program::{Definition, Origin, Program};
use crate::error::{Result, Span};
use crate::token::{Kind, Token};
use crate::{grammar, limits, names};
use std::collections::{BTreeMap, BTreeSet};

/// The most different words in each expression, summed. It bounds the work of looking them up.
const WORDS: usize = 10_000;

/// How an index was written.
#[derive(Clone, Copy, PartialEq)]
pub enum Brackets {
    /// `x[1]`, which counts from 0 in some programs and from 1 in others.
    Square,
    /// `x(1)` or `x[[1]]`, which no program counts from 0 unless it says so.
    Other,
}

/// A name with an index that has no definition.
pub struct Indexed {
    pub stem: String,
    pub index: usize,
    pub brackets: Brackets,
    pub span: Span,
}

pub struct Needs<'a, 'p> {
    program: &'p Program<'a>,
    /// The variables that the plot names, and the parameters. They override definitions.
    given: BTreeSet<String>,
    /// Each comes after those that it needs.
    pub definitions: Vec<(&'p Definition<'a>, Vec<Token>)>,
    visited: BTreeSet<&'p str>,
    /// The words that have no meaning yet.
    pub free: BTreeSet<String>,
    /// The same for names with an index, by the word that stands for each.
    pub indexed: BTreeMap<String, Indexed>,
    depth: usize,
    words: usize,
    /// The tokens that have been made up so far.
    added: usize,
}

impl<'a, 'p> Needs<'a, 'p> {
    pub fn new<'n>(program: &'p Program<'a>, given: impl Iterator<Item = &'n str>) -> Self {
        Self {
            program,
            given: given.map(key).collect(),
            definitions: Vec::new(),
            visited: BTreeSet::new(),
            free: BTreeSet::new(),
            indexed: BTreeMap::new(),
            depth: 0,
            words: 0,
            added: 0,
        }
    }

    pub fn has(&self, definition: &Definition) -> bool {
        self.visited.contains(&*definition.name) || self.given.contains(&definition.name)
    }

    /// Whether a definition of this name is needed.
    pub fn defines(&self, name: &str) -> bool {
        self.visited.contains(&*key(name))
    }

    /// The tokens of an expression with these arguments. All that it needs is noted.
    pub fn tokens(&mut self, piece: Piece<'a>, arguments: &[String]) -> Result<Vec<Token>> {
        let mut tokens = piece.tokens()?;
        // A lone `#` is `#1`.
        for token in
            tokens.iter_mut().filter(|token| arguments == SLOTS && word(token) == Some("_"))
        {
            token.kind = Kind::Word(SLOTS[0].into());
        }
        check_operators(piece, &tokens)?;
        let tokens = self.with_indices_joined(piece, tokens)?;
        let words = tokens
            .iter()
            .filter_map(word)
            .filter(|word| arguments.iter().all(|argument| argument != word));
        let words: BTreeSet<&str> = words.collect();
        self.words += words.len();
        if self.words > WORDS {
            return Err(piece.too_many("different names", WORDS));
        }
        for word in words {
            self.need(word, arguments, piece)?;
        }
        self.with_arguments_filled(tokens, arguments)
    }

    /// Notes all the other definitions too, so that a fault in one is found.
    pub fn add_rest(&mut self) -> Result<()> {
        let mut all = self.program.definitions.iter();
        all.try_for_each(|definition| self.need(&definition.name, &[], definition.head))
    }

    fn need(&mut self, word: &str, arguments: &[String], place: Piece) -> Result<()> {
        let program = self.program;
        if self.given.contains(&key(word)) {
            return Ok(());
        } else if let Some(definition) = program.lookup(word)? {
            // What was made of a symbol does not change when its name is given a value.
            let is_symbol = program.symbols.iter().any(|symbol| key(symbol) == definition.name);
            if is_symbol && definition.head.span.start > place.span.start {
                let message = format!("`{word}` is given a value after it is used as a symbol");
                return Err(definition.head.refusal(message, "move this line up, or remove it"));
            }
            return self.visit(definition, place);
        } else if word == "root" && program.is_code {
            let help =
                "write `surd(u, n)` for the nth root, or give the equation without the program";
            return Err(place.refusal("`root` has another meaning in each program", help));
        } else if !names::is_known(word) {
            self.free.insert(word.to_owned());
            if program.is_code && names::is_analytic_function(word) {
                return Ok(());
            }
            // It may be a product, such as `ax`.
            let plain = word.replace('_', "");
            for factor in program.definitions.iter().filter(|factor| plain.contains(&factor.name)) {
                if !self.has(factor)
                    && !arguments.contains(&factor.name)
                    && !self.indexed.contains_key(word)
                {
                    program.lookup(&factor.name)?;
                    self.visit(factor, place)?;
                }
            }
        }
        Ok(())
    }

    fn visit(&mut self, definition: &'p Definition<'a>, place: Piece) -> Result<()> {
        // A definition that needs itself is not there yet when it is read, which is an error then.
        if !self.visited.insert(&definition.name) {
            return Ok(());
        } else if self.depth > limits::NESTING {
            return Err(grammar::too_deep().at(place.source.text, place.span));
        } else if let Origin::Part(_) = definition.origin {
            let message = format!("`{}` has no value of its own", definition.head.as_str());
            return Err(definition
                .head
                .refusal(message, "give as many values as names, as in `a, b = 1, 2`"));
        }
        self.depth += 1;
        let tokens = self.tokens(definition.formula.body, &definition.formula.arguments)?;
        self.depth -= 1;
        self.definitions.push((definition, tokens));
        Ok(())
    }

    /// Makes one word `x_1` of each `x[1]`, `x(1)` and `x[[1]]`.
    fn with_indices_joined(&mut self, piece: Piece, tokens: Vec<Token>) -> Result<Vec<Token>> {
        let mut joined = Vec::with_capacity(tokens.len());
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            match indexed(rest).filter(|(name, _)| !self.may_take_brackets(&name.stem)) {
                Some((name, length)) => {
                    let word = format!("{}_{}", name.stem, name.index);
                    joined.push(Token { kind: Kind::Word(word.as_str().into()), span: name.span });
                    if self.program.named(&word).next().is_none() {
                        self.indexed.entry(word).or_insert(name);
                    }
                    rest = &rest[length..];
                }
                None => {
                    joined.push(first.clone());
                    rest = after;
                }
            }
            if self.indexed.len() > WORDS {
                return Err(piece.too_many("different names", WORDS));
            }
        }
        Ok(joined)
    }

    /// Whether a word is or ends with a name that has a meaning, so that no index follows it.
    fn may_take_brackets(&self, word: &str) -> bool {
        let mut endings = word.char_indices().map(|(start, _)| &word[start..]);
        word == "S"
            || endings.any(|name| {
                names::is_known(name)
                    || names::is_analytic_function(name)
                    || self.program.named(name).next().is_some()
            })
    }

    /// Writes `f(x, y)` for each `f` that stands alone but is defined with those arguments. That is
    /// what it means in Sage, and it carries the lines of a function into each other.
    fn with_arguments_filled(&mut self, tokens: Vec<Token>, own: &[String]) -> Result<Vec<Token>> {
        let mut filled = Vec::with_capacity(tokens.len());
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            let name = word(&token).filter(|&name| {
                own.iter().all(|own| own != name) && !self.given.contains(&key(name))
            });
            let function = name.and_then(|name| self.program.named(name).next());
            let span = token.span;
            filled.push(token);
            let is_called = matches!(tokens.peek(), Some(Token { kind: Kind::Open(_), .. }));
            if let Some(function) =
                function.filter(|function| !is_called && !function.formula.arguments.is_empty())
            {
                let words =
                    function.formula.arguments.iter().map(|name| Kind::Word(name.as_str().into()));
                let list = words.flat_map(|word| [Kind::Comma, word]).skip(1);
                let kinds = [Kind::Open('(')].into_iter().chain(list).chain([Kind::Close(')')]);
                filled.extend(kinds.map(|kind| Token { kind, span }));
                self.added += 2 * function.formula.arguments.len() + 1;
                if self.added > limits::TEXT_BYTES {
                    return Err(crate::arithmetic::too_much_work());
                }
            }
        }
        Ok(filled)
    }
}

fn word(token: &Token) -> Option<&str> {
    if let Kind::Word(word) = &token.kind { Some(word) } else { None }
}

/// The name with an index that the tokens start with, and the number of its tokens.
fn indexed(tokens: &[Token]) -> Option<(Indexed, usize)> {
    use Kind::{Close, Number, Open};
    let stem = word(tokens.first()?)?.to_owned();
    (tokens.get(1)?.span.start == tokens[0].span.end).then_some(())?;
    let kinds =
        [1, 2, 3, 4, 5].map(|place| tokens.get(place).map_or(&Kind::End, |token| &token.kind));
    let (index, brackets, length) = match kinds {
        [Open('['), Number(index), Close(']'), ..] => (index, Brackets::Square, 4),
        [Open('('), Number(index), Close(')'), ..] => (index, Brackets::Other, 4),
        [Open('['), Open('['), Number(index), Close(']'), Close(']')] => {
            (index, Brackets::Other, 6)
        }
        _ => return None,
    };
    let span = tokens[0].span.to(tokens[length - 1].span);
    Some((Indexed { stem, index: usize::try_from(&**index).ok()?, brackets, span }, length))
}

/// The name of the first `log` that has two arguments.
fn logarithm_with_base(tokens: &[Token]) -> Option<&Token> {
    // For each open bracket, the token before it.
    let mut callers = Vec::new();
    for (before, token) in tokens.iter().zip(tokens.iter().skip(1)) {
        match token.kind {
            Kind::Open(_) | Kind::OpenCondition(_) => callers.push(before),
            Kind::Close(_) => drop(callers.pop()),
            Kind::Comma if callers.last().is_some_and(|name| word(name) == Some("log")) => {
                return callers.pop();
            }
            _ => {}
        }
    }
    None
}

/// Refuses the operators that mean something else in the program that a piece comes from.
fn check_operators(piece: Piece, tokens: &[Token]) -> Result<()> {
    let source = piece.source;
    let refuse = |token: &Token, message: &str, help: &str| {
        Err(Piece::new(source, token.span.start, token.span.end).refusal(message, help))
    };
    for three in tokens.windows(3).filter(|_| source.is_julia) {
        if matches!(three[0].kind, Kind::Divide | Kind::Caret)
            && matches!(three[1].kind, Kind::Number(_))
            && matches!(three[2].kind, Kind::Word(_) | Kind::Open(_))
            && three[1].span.end == three[2].span.start
        {
            let message = "in Julia, `1/2x` is 1/(2x), and `x^2y` is x^(2y)";
            return refuse(&three[1], message, "add brackets, or a `*`");
        }
    }
    if let Some(log) = logarithm_with_base(tokens).filter(|_| source.is_julia) {
        let message = "in Julia, the base of `log` comes first, and in other programs last";
        return refuse(log, message, "write `log(u)/log(b)` for the base b");
    }
    // The depths of brackets at which a power has begun, and has had nothing after its exponent.
    let mut powers = Vec::new();
    let mut depth = 0usize;
    for (before, token) in tokens.iter().zip(&tokens[1..]) {
        depth += usize::from(matches!(before.kind, Kind::Open(_) | Kind::OpenCondition(_)));
        depth = depth.saturating_sub(usize::from(matches!(before.kind, Kind::Close(_))));
        match token.kind {
            Kind::Divide if source.is_python && &source.text[token.span.range()] == "//" => {
                return refuse(token, "in Python, `//` rounds down", "write `/` for a fraction");
            }
            Kind::Divide if source.is_julia && &source.text[token.span.range()] == "÷" => {
                return refuse(
                    token,
                    "in Julia, `÷` drops the remainder",
                    "write `/` for a fraction",
                );
            }
            Kind::Caret if source.is_matlab && powers.last() == Some(&depth) => {
                return refuse(
                    token,
                    "MATLAB takes `a^b^c` from the left, and others from the right",
                    "add brackets",
                );
            }
            Kind::Caret => powers.push(depth),
            Kind::Number(_) | Kind::Word(_) | Kind::Open(_) => {}
            Kind::Plus | Kind::Minus if before.kind == Kind::Caret => {}
            _ => drop(powers.pop_if(|&mut begun| begun == depth)),
        }
    }
    Ok(())
}
