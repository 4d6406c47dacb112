//! The web page's side of the platform. `desktop.rs` says what each function is for, and `web/` holds the JavaScript.

use std::cell::{Cell, RefCell};
use std::collections::{TryReserveError, VecDeque};
use std::io;
use std::path::PathBuf;
use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

use super::abilities::Abilities;
use super::exchange::{Chooser, Delivery, Input};

pub const HOST: Abilities = Abilities {
    has_a_disk: false,
    has_a_command_line: false,
    can_be_reloaded: true,
    can_refuse_to_copy: true,
    has_little_memory: true,
    deepest_recursion: 2_500,
    items_between_pauses: 4096,
};

/// Reading the clock costs as much as examining a state, so only one pause point in so many does.
const PAUSE_POINTS_PER_READING: u32 = 32;
/// The most bytes to copy between two pause points.
const BYTES_AT_ONCE: usize = 1 << 14;

#[wasm_bindgen(raw_module = "./tasks.js")]
extern "C" {
    fn startTask();
    fn isSliceOver() -> u32;
    fn suspend(milliseconds: f64);
}

#[wasm_bindgen(raw_module = "./browser.js")]
extern "C" {
    fn pickFiles(accept: &str);
    fn saveFile(name: &str, content: &[u8]);
    fn isInAFrame() -> bool;
    fn copyText(text: &str, news: &str);
    fn keep(link: &str) -> bool;
    fn pageAddress() -> String;
    fn askBeforeLeaving(has_unsaved_work: bool);
}

thread_local! {
    static WAITING: RefCell<VecDeque<Box<dyn FnOnce()>>> = RefCell::default();
    static UNTIL_A_READING: Cell<u32> = const { Cell::new(0) };
    static INPUTS: RefCell<Vec<Input>> = RefCell::default();
    static WAKE: RefCell<Option<Box<dyn Fn()>>> = RefCell::default();
}

pub fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    WAITING.with_borrow_mut(|waiting| waiting.push_back(Box::new(work)));
    startTask();
    Ok(())
}

/// Runs the work that has waited longest. The page calls this once for each `startTask`, on a stack of its own.
#[wasm_bindgen(js_name = runTask)]
pub fn run_task() {
    if let Some(work) = WAITING.with_borrow_mut(VecDeque::pop_front) {
        work();
    }
}

#[inline]
pub fn pause_point() {
    match UNTIL_A_READING.get() {
        0 => pause_if_due(),
        left => UNTIL_A_READING.set(left - 1),
    }
}

#[cold]
fn pause_if_due() {
    UNTIL_A_READING.set(PAUSE_POINTS_PER_READING);
    if isSliceOver() != 0 {
        sleep(Duration::ZERO);
    }
}

pub fn sleep(duration: Duration) {
    suspend(duration.as_secs_f64() * 1e3);
}

/// Moves a large vector a piece at a time, since copying it all at once would hold the page.
pub fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<(), TryReserveError> {
    if vector.capacity() - vector.len() >= more || size_of_val(&vector[..]) < BYTES_AT_ONCE {
        return vector.try_reserve(more);
    }
    let mut larger = Vec::new();
    larger.try_reserve_exact(vector.len().saturating_add(more.max(vector.len())))?;
    let mut items = std::mem::take(vector).into_iter();
    while items.len() > 0 {
        larger.extend(items.by_ref().take(BYTES_AT_ONCE.div_ceil(size_of::<T>())));
        pause_point();
    }
    *vector = larger;
    Ok(())
}

/// A panic can't be caught here. It stops the page, which then offers the run back.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    Ok(work())
}

pub fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}

pub fn map_on_shared_pool<T>(count: usize, map: impl Fn(usize) -> T) -> Vec<T> {
    (0..count).map(map).collect()
}

pub fn cores() -> usize {
    1
}

pub fn map_on_own_pool<A, B, E>(jobs: Vec<A>, map: impl Fn(A) -> Result<B, E>) -> Result<Vec<B>, E> {
    jobs.into_iter().map(map).collect()
}

/// Returns at once, with no paths. The files come later, as an [`Input`].
pub fn choose(chooser: Chooser) -> Option<Vec<PathBuf>> {
    let Chooser::Files(extensions) = chooser else { return None };
    pickFiles(&format!(".{}", extensions.join(",.")));
    Some(Vec::new())
}

pub fn inputs() -> Vec<Input> {
    INPUTS.take()
}

pub fn on_input(wake: impl Fn() + 'static) {
    WAKE.set(Some(Box::new(wake)));
}

fn receive(input: Input) {
    INPUTS.with_borrow_mut(|inputs| inputs.push(input));
    WAKE.with_borrow(|wake| wake.iter().for_each(|wake| wake()));
}

/// Takes the files that were picked or dropped together.
#[wasm_bindgen(js_name = receiveFiles)]
pub fn receive_files(names: Vec<String>, contents: Vec<js_sys::Uint8Array>) {
    receive(Input::Files(names.into_iter().zip(contents.iter().map(js_sys::Uint8Array::to_vec)).collect()));
}

/// Takes a link to open.
#[wasm_bindgen(js_name = receiveLink)]
pub fn receive_link(link: String) {
    receive(Input::Link(link));
}

/// Takes news to show to the user.
#[wasm_bindgen(js_name = receiveNews)]
pub fn receive_news(sentence: String) {
    receive(Input::News(sentence));
}

/// Takes a failure to show to the user.
#[wasm_bindgen(js_name = receiveFailure)]
pub fn receive_failure(sentence: String) {
    receive(Input::Failure(sentence));
}

/// A page has only the stack that the browser gives it.
pub fn with_a_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    work()
}

pub fn address() -> Option<String> {
    Some(pageAddress())
}

pub fn download(name: &str, content: &[u8]) -> io::Result<Delivery> {
    saveFile(name, content);
    Ok(if isInAFrame() { Delivery::Unknown } else { Delivery::Sure })
}

pub fn copy(text: &str, news: &str) {
    copyText(text, news);
}

pub fn keep_for_a_reload(link: &str) -> bool {
    keep(link)
}

pub fn ask_before_leaving(has_unsaved_work: bool) {
    askBeforeLeaving(has_unsaved_work);
}
