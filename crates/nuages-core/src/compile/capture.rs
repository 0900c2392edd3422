//! Output that does not go straight to the end of the page.

use super::{Compiler, Var, js};
use crate::render::tape::{header, kind};

impl Compiler<'_> {
    /// Gives what `write` outputs as a JS string.
    pub fn capture(&mut self, write: impl FnOnce(&mut Self)) -> Var {
        self.begin_capture();
        write(self);
        self.end_capture("r.endCapture()")
    }

    pub fn begin_capture(&mut self) {
        self.set_writer_aside();
        js!(self, "r.beginCapture();");
        self.take_back();
    }

    /// `take` is the JS call that gives the captured text, and charges for it.
    pub fn end_capture(&mut self, take: &str) -> Var {
        self.hand_over();
        let text = self.assign(take);
        self.take_back();
        text
    }

    fn set_writer_aside(&mut self) {
        self.seal();
        if self.suspends() {
            // If the capture has to wait, a stream sends what is ready, and no tape may hold entries meanwhile.
            js!(self, "w.flush(r,p,x);p={};x=\"\";", header::WORDS);
        }
        self.hand_over();
    }

    /// Writes what `write` outputs, or nothing if it fails and the engine's handler takes the error.
    pub fn guard(&mut self, write: impl FnOnce(&mut Self)) {
        self.set_writer_aside();
        let checkpoint = self.assign("r.checkpoint()");
        let text = self.assign("\"\"");
        let scope = self.assign("s");
        js!(self, "try{{r.beginCapture();");
        self.take_back();
        write(self);
        self.hand_over();
        js!(self, "{text}=r.endCapture()}}catch(e){{$includeFailed(r,{checkpoint},$placed(e,U,at));s={scope}}}");
        self.take_back();
        self.output_markup(text);
    }

    /// Notes the end of the output so far. A stream cannot, since that may leave at any time.
    pub fn mark_output(&mut self) {
        self.control(kind::MARK);
    }

    /// Moves the output since the last mark to the place of the mark before that.
    pub fn swap_output(&mut self) {
        self.control(kind::SWAP);
    }

    fn control(&mut self, op: i32) {
        self.seal();
        js!(self, "T[p]={op};");
        self.advance(2);
        self.check_room_if_due();
    }
}
