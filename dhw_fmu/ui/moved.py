"""Addresses of the manual that a release served, and where their content is now."""

MOVED = {
    "docs/fmpy.md": "docs/other-tools.md#fmpy",
    "docs/method.md": "docs/background/method.md",
    "docs/performance.md": "docs/background/performance.md",
    "docs/platforms.md": "docs/tested.md",
    "docs/report.md": "docs/sizing.md#the-report",
    "docs/simulink.md": "docs/other-tools.md#simulink",
    "docs/upgrading.md": "CHANGELOG.md",
    "docs/validation.md": "docs/background/validation.md",
    "docs/which-model.svg": "docs/background/measurements.svg",
}
