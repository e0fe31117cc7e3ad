"""The local web page: parse, call, show."""
