//! The plugins that the command line names. A scenario file never makes code run on its own.

use std::collections::BTreeMap;
use std::path::PathBuf;

use motjvie::plugin::Plugin;

use crate::Result;

pub struct Plugins(BTreeMap<String, Plugin>);

impl Plugins {
    pub fn load(named: &[(String, PathBuf)]) -> Result<Self> {
        let mut plugins = BTreeMap::new();
        for (name, path) in named {
            if plugins.contains_key(name) {
                return Err(format!("--plugin gives the name {name:?} twice; give each plugin its own").into());
            }
            // SAFETY: the user vouches for this library by naming it on the command line.
            plugins.insert(name.clone(), unsafe { Plugin::load(path) }?);
        }
        Ok(Self(plugins))
    }

    pub fn get(&self, name: &str) -> Result<&Plugin> {
        let missing = || format!("the plugin {name:?} is not loaded; add --plugin {}=PATH", name.escape_debug());
        Ok(self.0.get(name).ok_or_else(missing)?)
    }
}
