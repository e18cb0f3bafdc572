"""TOML presets and their typed schema."""

from ncsdp.configs.loading import PRESETS, ConfigError, config_from_dict, load_config
from ncsdp.configs.schema import Config, ModelConfig, TrainingConfig

__all__ = [
    "PRESETS",
    "Config",
    "ConfigError",
    "ModelConfig",
    "TrainingConfig",
    "config_from_dict",
    "load_config",
]
