//! Excitations, filters and integrators in shared libraries.
//!
//! [`Plugin`] loads one, and [`export_plugin`](crate::export_plugin) makes one of a Rust `cdylib`. A plugin runs with
//! all the rights of its host.

pub(crate) mod abi;
pub(crate) mod adapter;
#[doc(hidden)]
pub mod export;

use std::ffi::CStr;
use std::mem::offset_of;
use std::path::Path;

use crate::error::{Result, error, require};
use crate::{Excitation, Filter, Integrator};
use abi::*;
use adapter::{Foreign, Table, read_table};

/// A loaded shared library. It is never unloaded, since it may have started threads.
pub struct Plugin {
    name: String,
    excitation: Option<motjvie_excitation_table>,
    filter: Option<motjvie_filter_table>,
    integrator: Option<motjvie_integrator_table>,
}

#[cfg(unix)]
unsafe fn open(path: &Path) -> std::result::Result<libloading::Library, libloading::Error> {
    use libloading::os::unix::{Library, RTLD_LOCAL, RTLD_NOW};
    // SAFETY: the caller trusts the library. Binding now turns a missing symbol into an error, not a later crash.
    unsafe { Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map(Into::into)
}

#[cfg(not(unix))]
unsafe fn open(path: &Path) -> std::result::Result<libloading::Library, libloading::Error> {
    // SAFETY: the caller trusts the library.
    unsafe { libloading::Library::new(path) }
}

impl std::fmt::Debug for Plugin {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Plugin").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Plugin {
    /// Loads the file at `path`. No other folder is searched.
    ///
    /// # Safety
    /// This runs the library's code, which must keep the contract of `motjvie_plugin.h`.
    pub unsafe fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let (shown, (file, size)) = (
            path.display(),
            crate::formats::open(path).map_err(|cause| error!(Plugin, "the plugin is not there: {cause}"))?,
        );
        require!(
            !elf::is_cut_short(file, size),
            Plugin: "the plugin {shown} is cut short at {size} bytes; build or copy it again"
        );
        let absolute = std::path::absolute(path).map_err(|cause| crate::formats::io_error("find", path, cause))?;
        // SAFETY: the caller's promise.
        let library = unsafe { open(&absolute) }.map_err(|cause| {
            let detail = std::error::Error::source(&cause).map_or_else(|| cause.to_string(), ToString::to_string);
            error!(Plugin, "the plugin {shown} is not a shared library that can be loaded here: {detail}")
        })?;
        let library = std::mem::ManuallyDrop::new(library);
        // SAFETY: the header gives the entry point this type.
        let entry =
            unsafe { library.get::<unsafe extern "C" fn() -> *const motjvie_plugin_table>(c"motjvie_plugin_entry") };
        let entry = entry.map_err(|_| {
            error!(
                Plugin,
                "{shown} has no symbol motjvie_plugin_entry, so it is not a plugin; define it as motjvie_plugin.h \
                 declares it"
            )
        })?;
        // SAFETY: the contract makes each pointer NULL or valid, and each table as long as it says.
        unsafe {
            let table = entry();
            require!(!table.is_null(), Plugin: "the entry point of the plugin {shown} returned NULL");
            let version = table.cast::<u32>().read_unaligned();
            require!(
                version == MOTJVIE_PLUGIN_ABI_VERSION,
                Plugin: "the plugin {shown} has ABI version {version}, but this library has version \
                    {MOTJVIE_PLUGIN_ABI_VERSION}; build it with this library's header, or use a newer library"
            );
            let table = read_table(
                table,
                table.cast::<u32>().add(1).read_unaligned(),
                offset_of!(motjvie_plugin_table, filter),
                &format!("the plugin {shown}"),
            )?;
            let name = if table.name.is_null() {
                shown.to_string()
            } else {
                CStr::from_ptr(table.name).to_string_lossy().into_owned()
            };
            let owner = format!("the plugin {name:?}");
            let (excitation, filter, integrator) = (
                Table::read(table.excitation, &owner)?,
                Table::read(table.filter, &owner)?,
                Table::read(table.integrator, &owner)?,
            );
            require!(
                excitation.is_some() || filter.is_some() || integrator.is_some(),
                Plugin: "{owner} offers no excitation, filter or integrator"
            );
            Ok(Self { name, excitation, filter, integrator })
        }
    }

    /// The name that the plugin gives itself.
    pub fn name(&self) -> &str {
        &self.name
    }

    fn instance<T: Table>(&self, table: Option<T>, parameters: &str) -> Result<Foreign<T>> {
        let table = table.ok_or_else(|| error!(Plugin, "the plugin {:?} offers no {}", self.name, T::KIND))?;
        // SAFETY: whoever loaded the plugin vouched for its tables.
        unsafe {
            Foreign::new(
                table,
                std::ptr::null_mut(),
                parameters,
                format!("the {} of the plugin {:?}", T::KIND, self.name),
            )
        }
    }

    /// A new instance of the plugin's excitation.
    pub fn excitation(&self, parameters: &str) -> Result<impl Excitation + use<>> {
        self.instance(self.excitation, parameters)
    }

    /// A new instance of the plugin's filter.
    pub fn filter(&self, parameters: &str) -> Result<impl Filter + use<>> {
        self.instance(self.filter, parameters)
    }

    /// A new instance of the plugin's integrator.
    pub fn integrator(&self, parameters: &str) -> Result<impl Integrator + use<>> {
        self.instance(self.integrator, parameters)
    }
}

mod elf {
    use std::io::Read;

    /// Whether a 64-bit little-endian ELF file ends before its section table, which linkers write last. The loader
    /// would map the missing part and then kill the process.
    pub(super) fn is_cut_short(mut file: std::fs::File, size: u64) -> bool {
        let mut header = [0; 64];
        let is_elf = file.read_exact(&mut header).is_ok() && header.starts_with(b"\x7fELF\x02\x01");
        is_elf && u64::from_le_bytes(header[40..48].try_into().expect("eight bytes")) > size
    }
}
