//! Loads, analyses and queries from Rust, with no C of its own:
//!
//!     rustc --edition 2021 ffi.rs $(pkg-config --libs wdsparql) && ./ffi

use std::ffi::{c_char, c_int, c_void, CStr};
use std::{ptr, slice};

type Handle = *mut c_void;

const WDS_WIDTH_DOMINATION: c_int = 1;

extern "C" {
    fn wds_context_new(context: *mut Handle) -> c_int;
    fn wds_context_error_message(context: Handle, length: *mut usize) -> *const c_char;
    fn wds_graph_load(context: Handle, path: *const u8, graph: *mut Handle) -> c_int;
    fn wds_query_parse(context: Handle, text: *const u8, n: usize, query: *mut Handle) -> c_int;
    fn wds_analysis_new(context: Handle, query: Handle, analysis: *mut Handle) -> c_int;
    fn wds_analysis_upper_bound(analysis: Handle, width: c_int) -> u32;
    fn wds_statement_prepare(c: Handle, query: Handle, graph: Handle, rows: *mut Handle) -> c_int;
    fn wds_statement_step(context: Handle, rows: Handle, found: *mut bool) -> c_int;
    fn wds_statement_term(rows: Handle, column: u32) -> *const c_void;
    fn wds_term_text(term: *const c_void, length: *mut usize) -> *const u8;
    fn wds_context_free(context: Handle);
    fn wds_graph_free(graph: Handle);
    fn wds_query_free(query: Handle);
    fn wds_analysis_free(analysis: Handle);
    fn wds_statement_free(rows: Handle);
}

/// An object with its destructor. Every destructor takes NULL, and any order will do.
struct Owned(Handle, unsafe extern "C" fn(Handle));

impl Drop for Owned {
    fn drop(&mut self) {
        unsafe { (self.1)(self.0) }
    }
}

unsafe fn check(context: &Owned, status: c_int) -> Result<(), String> {
    if status == 0 {
        return Ok(());
    }
    let message = CStr::from_ptr(wds_context_error_message(context.0, ptr::null_mut()));
    Err(message.to_string_lossy().into_owned())
}

unsafe fn cell(rows: &Owned, column: u32) -> String {
    let term = wds_statement_term(rows.0, column);
    if term.is_null() {
        return "-".into();
    }
    let mut length = 0;
    let text = wds_term_text(term, &mut length);
    String::from_utf8_lossy(slice::from_raw_parts(text, length)).into_owned()
}

fn main() -> Result<(), String> {
    let text = "PREFIX : <http://example.org/>
        SELECT ?name ?place { ?bird :name ?name OPTIONAL { ?seen :of ?bird ; :at ?place } }";

    let mut c = Owned(ptr::null_mut(), wds_context_free);
    let mut graph = Owned(ptr::null_mut(), wds_graph_free);
    let mut query = Owned(ptr::null_mut(), wds_query_free);
    let mut analysis = Owned(ptr::null_mut(), wds_analysis_free);
    let mut rows = Owned(ptr::null_mut(), wds_statement_free);

    unsafe {
        if wds_context_new(&mut c.0) != 0 {
            return Err("out of memory".into());
        }
        check(&c, wds_graph_load(c.0, "birds.ttl\0".as_ptr(), &mut graph.0))?;
        check(&c, wds_query_parse(c.0, text.as_ptr(), text.len(), &mut query.0))?;
        check(&c, wds_analysis_new(c.0, query.0, &mut analysis.0))?;
        check(&c, wds_statement_prepare(c.0, query.0, graph.0, &mut rows.0))?;

        let width = wds_analysis_upper_bound(analysis.0, WDS_WIDTH_DOMINATION);
        println!("domination width {width}");

        loop {
            let mut found = false;
            check(&c, wds_statement_step(c.0, rows.0, &mut found))?;
            if !found {
                return Ok(());
            }
            println!("{} {}", cell(&rows, 0), cell(&rows, 1));
        }
    }
}
