"""Names the package that a command needs and a light install lacks."""

# By the name under which each is imported. A test holds these to the project's dependencies.
REQUIREMENTS = {
    "filelock": "filelock",
    "fmpy": "fmpy",
    "holidays": "holidays",
    "idfkit": "idfkit",
    "markdown_it": "markdown-it-py",
    "matplotlib": "matplotlib",
    "mdit_py_plugins": "mdit-py-plugins",
    "pandas": "pandas",
    "plotly": "plotly",
    "pyarrow": "pyarrow",
    "python_calamine": "python-calamine",
    "pythonfmu": "pythonfmu==0.7.0",
    "starlette": "starlette",
    "tqdm": "tqdm",
    "uvicorn": "uvicorn",
}


def advice_for(error: ModuleNotFoundError) -> str | None:
    """None if the module is no library of ours, as a guessed name could be a stranger's package."""
    requirement = REQUIREMENTS.get((error.name or "").partition(".")[0])
    return requirement and (
        f"This needs the Python package {requirement.partition('=')[0]}, which is not installed. "
        f"Install it with: python -m pip install {requirement}"
    )
