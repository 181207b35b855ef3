"""The module that the first release's pickled Decoders name."""

from .api.decoding import Decoder, decode  # noqa: F401
from .api.old_decoders import NAMED_BY_D14DD6C, provide

provide(NAMED_BY_D14DD6C)
