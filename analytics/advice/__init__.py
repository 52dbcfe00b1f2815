"""The one adviser: what to do with a series, in words and as changes of settings.

`decisions/` weighs the evidence, `preparation` applies it to an analysis as far as the differences,
and `path` goes on to a model, step by step. `interpretation/` reads the plots in the same light.
"""
