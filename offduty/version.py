"""The version, where any module can import it without the package's front door."""

VERSION = "0.1.0"
