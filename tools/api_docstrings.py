"""A Griffe extension that prepares the docstrings for the site's API reference."""

import inspect
import re

import griffe

DOCTEST = re.compile(r"^>>> .*(?:\n.+)*", re.M)


class Prepare(griffe.Extension):
    def on_instance(self, *, obj, **_):
        """Shows doctests as blocks of code, and drops the docstring of a plain attribute.

        Such an attribute has none of its own, so Griffe would show that of its type.
        """
        if obj.is_attribute and "property" not in obj.labels:
            obj.docstring = None
        elif obj.docstring:
            obj.docstring.value = DOCTEST.sub("```pycon\n\\g<0>\n```", obj.docstring.value)

    def on_class_members(self, *, node, cls, **_):
        """Gives an algorithm its own signature, which Griffe does not look for."""
        if hasattr(getattr(node, "obj", None), "__signature__"):
            parameters = [
                griffe.Parameter(
                    x.name,
                    annotation=type(x.default).__name__,
                    kind=griffe.ParameterKind[x.kind.name.lower()],
                    default=None if x.default is x.empty else repr(x.default),
                )
                for x in inspect.signature(node.obj).parameters.values()
            ]
            own = griffe.Parameters(griffe.Parameter("self"), *parameters)
            cls.set_member("__init__", griffe.Function("__init__", parameters=own))
