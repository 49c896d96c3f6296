"""Argument handling. A command's module is imported only when that command runs."""


def main() -> None:
    try:
        from budgetc.cli import app

        app.main()
    except KeyboardInterrupt:  # while the libraries are still loading
        raise SystemExit(130) from None
