"""Numbers as screens and reports print them."""


def three_figures(number: float) -> str:
    """A computed number: 1.63e-7, 0.25, 4,380 or 1.23e7."""
    return f"{number:,.0f}" if 100 <= abs(number) < 1e6 else _tidy_exponent(f"{number:.3g}")


def all_figures(number: float) -> str:
    return _tidy_exponent(f"{number:.15g}")


def _tidy_exponent(number: str) -> str:
    """1e-4 for 0.0001, and 1e-9 for 1e-09."""
    if "e" not in number and not number.startswith("0.00"):
        return number
    from decimal import Decimal  # JSON has no need of it

    return f"{Decimal(number):e}".replace("+", "")
