//! Which names are the coordinates.

use super::needs::{Brackets, Needs};
use super::plot::Plot;
use crate::error::{Error, Result, Warning};
use crate::names::{Scope, Symbol};
use crate::reader::Options;
use isotopy_poly::Var;

pub struct Axes {
    /// It has the variables, and nothing else.
    pub scope: Scope,
    /// Our axis for each of the plot's, in its order.
    pub order: Vec<Var>,
    /// Their number, if the text says.
    pub dimension: Option<usize>,
    pub warning: Option<Warning>,
}

/// The names that a plot gives to its first axes: those of its ranges, or else the arguments of its
/// function.
pub fn given_names(plot: &Plot) -> Vec<String> {
    let named: Vec<_> = plot.ranges.iter().map_while(|range| range.name.clone()).collect();
    match plot.subjects.first().map(|subject| &subject.formula.arguments) {
        Some(arguments) if named.is_empty() && arguments.len() > 1 => arguments.clone(),
        _ => named,
    }
}

impl Axes {
    /// `symbols` are the names that the program declares.
    pub fn new(plot: &Plot, needs: &Needs, symbols: &[String], options: &Options) -> Result<Self> {
        let usual = options.scope()?;
        let mut names = given_names(plot);
        let counted = Some(plot.ranges.len().max(names.len())).filter(|&count| count > 0);
        let mut dimension = plot.dimension.or(counted);
        if dimension
            .is_some_and(|dimension| !(2..=3).contains(&dimension) || counted > Some(dimension))
        {
            let (found, wanted) = (
                counted.unwrap_or(0),
                plot.dimension.map_or("2 or 3".to_owned(), |count| count.to_string()),
            );
            let message = format!("this has {found} variables, where there must be {wanted}");
            return Err(plot.place.refusal(message, "give each parameter a value before it"));
        }
        if plot
            .ranges
            .iter()
            .skip_while(|range| range.name.is_some())
            .any(|range| range.name.is_some())
        {
            return Err(plot
                .place
                .refusal("only some ranges of this call have names", "name all, or none"));
        }
        let mut warning = None;
        if Some(names.len()) != dimension && options.variables.is_none() {
            if let Some(indexed) = indexed_names(plot, needs)? {
                dimension = Some(indexed.len());
                names = indexed;
            } else if let Some(declared) = declared_names(&names, needs, symbols, dimension, &usual)
            {
                dimension = Some(declared.len());
                names = declared;
                let message =
                    format!("the axes are taken to be {}, in that order", names.join(", "));
                warning = Some(Warning::new(
                    message,
                    "name the variables to choose another order".to_owned(),
                    None,
                ));
            }
        }
        let axes = &Var::ALL[..dimension.unwrap_or(3)];
        // x, y and z stay themselves, in whatever order they come.
        let known: Option<Vec<Var>> = names
            .iter()
            .map(|name| axis_of(&usual, name).filter(|var| axes.contains(var)))
            .collect();
        let is_distinct =
            |order: &Vec<Var>| (1..order.len()).all(|i| !order[..i].contains(&order[i]));
        let mut order = known.filter(is_distinct).unwrap_or_else(|| axes[..names.len()].to_vec());
        let mut scope = Scope::default();
        for (name, &var) in names.iter().zip(&order) {
            if scope.declared(name).is_some() {
                return Err(plot.place.refusal(
                    format!("two axes are both called `{name}`"),
                    "give each its own name",
                ));
            }
            scope.declare(name, Symbol::Variable(var));
        }
        // The other axes have their usual names, unless those are taken.
        let unnamed: Vec<Var> = axes.iter().copied().filter(|var| !order.contains(var)).collect();
        for (name, symbol) in usual.globals() {
            let is_unnamed = axis_of(&usual, name).is_some_and(|var| unnamed.contains(&var));
            if is_unnamed && scope.declared(name).is_none() && !needs.defines(name) {
                scope.declare(name, symbol);
            }
        }
        order.extend(unnamed);
        Ok(Self { scope, order, dimension, warning })
    }
}

pub fn axis_of(scope: &Scope, name: &str) -> Option<Var> {
    match scope.declared(name)? {
        Symbol::Variable(var) | Symbol::Capital(var) => Some(var),
        _ => None,
    }
}

/// The words for `x[0]`, `x[1]` and perhaps `x[2]`, or for those counted from 1, if there are any.
fn indexed_names(plot: &Plot, needs: &Needs) -> Result<Option<Vec<String>>> {
    let all = || needs.indexed.values();
    let Some(first) = all().next() else { return Ok(None) };
    let highest = all().map(|name| name.index).max().unwrap_or(0);
    let has_zero = all().any(|name| name.index == 0);
    let is_square = all().all(|name| name.brackets == Brackets::Square);
    let count = if has_zero { highest.saturating_add(1) } else { highest };
    let dimension = plot.dimension.unwrap_or(count.max(2));
    // 1 and 2 alone could be the last two of three, and a lone `x(2)` could be a product.
    let is_clear = match (is_square, has_zero) {
        (true, true) => true,
        (true, false) => highest == 3 || plot.dimension == Some(highest),
        (false, _) => all().count() > 1,
    };
    if !is_clear || count > dimension.min(3) || all().any(|name| name.stem != first.stem) {
        let stem = &first.stem;
        return Err(Error::syntax("it is not clear which coordinate this is")
            .fix(format!("number them all from 0, as in `{stem}[0]`, or write x, y and z"))
            .at(plot.place.source.text, first.span));
    }
    let start = usize::from(!has_zero);
    Ok(Some((start..start + dimension).map(|index| format!("{}_{index}", first.stem)).collect()))
}

/// The names of all axes, if the symbols that are declared and used are not the usual ones, and
/// there are just enough of them.
fn declared_names(
    given: &[String],
    needs: &Needs,
    symbols: &[String],
    dimension: Option<usize>,
    usual: &Scope,
) -> Option<Vec<String>> {
    let mut used: Vec<String> = Vec::new();
    for symbol in symbols.iter().filter(|&symbol| needs.free.contains(symbol)) {
        if !used.contains(symbol) && used.len() <= Var::ALL.len() {
            used.push(symbol.clone());
        }
    }
    let is_usual = |name: &String| {
        axis_of(usual, name).is_some_and(|var| var.index() < dimension.unwrap_or(3))
    };
    let Some(dimension) = dimension else {
        // Beside x or y, another symbol is a parameter that has no value.
        return ((2..=3).contains(&used.len()) && !used.iter().any(is_usual)).then_some(used);
    };
    // The programs sort the names that a call leaves out.
    used.sort();
    let names = [given, &used].concat();
    (names.len() == dimension && !names.iter().all(is_usual)).then_some(names)
}
