//! Output that does not go straight to the end of the page.

use super::{Compiler, Var, js};
use crate::render::tape::{header, kind};

impl Compiler<'_> {
    /// Gives what `write` outputs as a JS string.
    pub fn capture(&mut self, write: impl FnOnce(&mut Self)) -> Var {
        self.capture_ending_with("r.endCapture()", write)
    }

    fn capture_ending_with(&mut self, end: &str, write: impl FnOnce(&mut Self)) -> Var {
        self.set_writer_aside();
        let text = self.captured(end, write);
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

    fn captured(&mut self, end: &str, write: impl FnOnce(&mut Self)) -> Var {
        js!(self, "r.beginCapture();");
        self.take_back();
        write(self);
        self.hand_over();
        self.assign(end)
    }

    /// Writes what `write` outputs, or nothing if it fails and the engine's handler takes the error.
    pub fn guard(&mut self, write: impl FnOnce(&mut Self)) {
        self.set_writer_aside();
        let checkpoint = self.assign("r.checkpoint()");
        let text = self.assign("\"\"");
        let scope = self.assign("s");
        js!(self, "try{{");
        let captured = self.captured("r.endCapture()", write);
        js!(self, "{text}={captured}}}catch(e){{$includeFailed(r,{checkpoint},$placed(e,U,at));s={scope}}}");
        self.take_back();
        self.output_markup(text);
    }

    /// Runs `body` and then `front`, but puts the output of `front` first.
    pub fn swap_outputs<T>(&mut self, body: impl FnOnce(&mut Self), front: impl FnOnce(&mut Self) -> T) -> T {
        if self.streams() {
            // The body must not leave in a chunk before its front is known.
            let text = self.capture_ending_with("r.endCaptureToSwap()", body);
            let result = front(self);
            self.output_markup(text);
            return result;
        }
        self.control(kind::MARK);
        body(self);
        self.control(kind::MARK);
        let result = front(self);
        self.control(kind::SWAP);
        result
    }

    fn control(&mut self, op: i32) {
        self.seal();
        js!(self, "T[p]={op};");
        self.advance(2);
        self.check_room_if_due();
    }
}
