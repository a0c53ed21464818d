"""Python and SymPy values as the text of a condition, with nothing rounded."""

import itertools
import math
import numbers
import sys
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ._arguments import scalar
from ._errors import EquationError, InputError

# SymPy's functions of one argument that the parser knows by the same names.
_FUNCTIONS = (
    *("sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan", "asec", "acsc", "exp"),
    *("sinh", "cosh", "tanh", "coth", "sech", "csch"),
    *("asinh", "acosh", "atanh", "acoth", "asech", "acsch"),
)

# The parser's limit on the degree of a number field. Past it, cos(pi/180) is left as a cosine.
_FIELD_DEGREE = 16


def is_sympy(value: object) -> bool:
    """Whether this is a SymPy object. If SymPy was never imported, it is not."""
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic)


def _fraction(numerator: Any, denominator: Any) -> str:
    # Unlike `str`, `Decimal` prints an integer of any length.
    above, below = Decimal(int(numerator)), Decimal(int(denominator))
    return f"{above}" if below == 1 else f"{above}/{below}"


def number(value: object) -> str:
    """A number as text. A float stands for the shortest decimal that rounds to it: 0.1 is 1/10."""
    value = scalar(value)
    if isinstance(value, str):
        return value
    if is_sympy(value):
        return expression(value, {})
    if isinstance(value, numbers.Rational):
        return _fraction(value.numerator, value.denominator)
    if isinstance(value, Decimal) and value.is_finite():
        return str(value)
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return str(value)
    raise InputError(f"{value!r} is not a finite real number")


def bound(value: Any) -> str:
    """One bound of a box, or one number of a ball."""
    if is_sympy(value) and _is_multiple_of_pi(value):
        return str(value)
    text = number(value)
    if "," in text or (is_sympy(value) and not (value.is_Rational or value.is_Float)):
        raise InputError(f"the bound {value} is not one rational number, or a multiple of pi")
    return text


def _is_multiple_of_pi(value: Any) -> bool:
    import sympy

    return isinstance(value, sympy.Expr) and value.as_coeff_Mul()[1] == sympy.pi


def condition(node: Any, names: Mapping[str, str]) -> str:
    """A SymPy condition or expression as text; `names` gives the text for each symbol's name."""
    import sympy
    from sympy.logic.boolalg import BooleanAtom, BooleanFunction

    if isinstance(node, sympy.core.relational.Relational):
        return f"({expression(node.lhs, names)}) {node.rel_op} ({expression(node.rhs, names)})"
    if isinstance(node, sympy.And | sympy.Or):
        word = " and " if isinstance(node, sympy.And) else " or "
        return word.join(f"({condition(member, names)})" for member in node.args)
    if isinstance(node, sympy.Not):
        return f"not ({condition(node.args[0], names)})"
    if isinstance(node, sympy.Xor | sympy.Implies | sympy.Equivalent | sympy.ITE):
        return condition(node.to_nnf(simplify=False), names)
    if isinstance(node, BooleanAtom | BooleanFunction):
        raise EquationError(f"SymPy has reduced the condition to {node}, which is no relation")
    return expression(node, names)


def expression(node: Any, names: Mapping[str, str]) -> str:
    """A SymPy expression as text."""
    import sympy

    def inner(part: Any) -> str:
        return f"({expression(part, names)})"

    if isinstance(node, sympy.Poly):
        if node.domain.is_FiniteField:
            raise EquationError("the polynomial is over a finite field, not over the reals")
        return expression(node.as_expr(), names)
    if isinstance(node, sympy.Symbol):
        if node.name not in names:
            raise EquationError(
                f"unknown symbol `{node.name}`: give it in `parameters` or in `variables`"
            )
        return names[node.name]
    if isinstance(node, sympy.Rational):
        return _fraction(node.p, node.q)
    if isinstance(node, sympy.Float):
        return repr(float(node)) if sympy.Float(float(node)) == node else str(node)
    if isinstance(node, sympy.Add):
        return " + ".join(map(inner, node.args))
    if isinstance(node, sympy.Mul):
        # `real_root(u, n)` gives sign(u) * Abs(u)**(1/n).
        for sign, power in itertools.permutations(node.args, 2) if node.has(sympy.sign) else ():
            if isinstance(sign, sympy.sign) and _is_odd_root(power, sympy.Abs(sign.args[0])):
                root = f"surd({inner(sign.args[0])}, {power.exp.q})^{power.exp.p}"
                return "*".join([root, *(inner(f) for f in node.args if f not in (sign, power))])
        return "*".join(map(inner, node.args))
    if isinstance(node, sympy.Pow) and not (node.is_number and node.is_real is False):
        return f"{inner(node.base)}^{inner(node.exp)}"
    if isinstance(node, sympy.Piecewise) and _is_real_case(node.args[0].cond):
        return expression(node.args[0].expr, names)
    if node in (sympy.pi, sympy.E):
        return "pi" if node == sympy.pi else "exp(1)"
    is_number = isinstance(node, sympy.Expr) and node.is_number
    if is_number and node.is_real is False:
        raise EquationError(f"{node} is not a real number")
    name = _function_name(node)
    minimal = _minimal_polynomial(node) if is_number and node.is_real else None
    if minimal is not None and (name is None or minimal.degree() <= _FIELD_DEGREE):
        return _root(node, minimal)
    if name is None:
        raise EquationError(f"{node} is not among the functions and constants that are read")
    return f"{name}({', '.join(map(inner, node.args))})"


def _function_name(node: Any) -> str | None:
    """The parser's name for the function that this applies, if it has one."""
    import sympy

    if isinstance(node, sympy.log):
        return "ln" if len(node.args) == 1 else "log"
    names = (*_FUNCTIONS, "Abs", "Min", "Max")
    return next((name for name in names if isinstance(node, getattr(sympy, name))), None)


def _is_odd_root(power: Any, base: Any) -> bool:
    """Whether this is a positive power of `base` whose numerator and denominator are odd."""
    if not (power.is_Pow and power.base == base and power.exp.is_Rational):
        return False
    return bool(power.exp > 0 and power.exp.p * power.exp.q % 2 == 1)


def _is_real_case(case: Any) -> bool:
    """Whether a case holds of all real points, as `real_root`'s Eq(im(x), 0) does."""
    import sympy

    real = {symbol: sympy.Dummy(real=True) for symbol in case.free_symbols}
    return bool(case.has(sympy.im) and case.xreplace(real) == sympy.true)


def _minimal_polynomial(value: Any) -> Any:
    """That of a constant, in t with whole coefficients; None unless it is known to be algebraic."""
    import sympy

    try:
        minimal = sympy.minimal_polynomial(value, sympy.Symbol("t"), polys=True)
    except (sympy.polys.polyerrors.NotAlgebraic, NotImplementedError):
        return None
    return minimal.clear_denoms(convert=True)[1]


def _root(value: Any, minimal: Any) -> str:
    """A real algebraic constant, such as a `CRootOf` or cos(2*pi/7), as `root(p, guess)`."""
    degree, length = minimal.degree(), sum(abs(int(c)) for c in minimal.all_coeffs())
    # Roots lie within `length` of 0, and by Mahler's bound are farther apart than
    # (degree * length)^-(degree + 1). So with this many digits the nearest root is the right one.
    digits = math.ceil((degree + 2) * math.log10(degree * length)) + 10
    return f"root({expression(minimal, {'t': 't'})}, {value.evalf(digits, strict=True)})"
