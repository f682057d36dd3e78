"""Excel for Windows: an add-in whose VBA calls `framerel_addin.udfs` through the xlwings DLL."""
