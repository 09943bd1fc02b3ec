"""Sphinx's settings. ``make docs`` gathers the source and builds the site."""

import pdmtp

project = "pdmtp"
version = release = pdmtp.__version__
html_title = f"pdmtp {version}"

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx_copybutton"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # `make notebooks` runs them
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_rtype = False
napoleon_use_param = False
napoleon_use_ivar = True
default_role = "py:obj"
toc_object_entries_show_parents = "hide"
suppress_warnings = ["ref.footnote"]  # a docstring's text cites by author and year
copybutton_prompt_text = r">>> |\.\.\. "
copybutton_prompt_is_regexp = True

html_theme = "pydata_sphinx_theme"
html_static_path = ["style"]
html_css_files = ["manual.css"]
html_show_copyright = html_show_sourcelink = html_copy_source = False
html_theme_options = {
    "navigation_depth": 1,
    "show_prev_next": True,
    "header_links_before_dropdown": 6,
}
