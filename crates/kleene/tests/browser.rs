//! Steps through the page in headless Chromium, over its debugging pipe. CI runs this.
#![cfg(all(feature = "cli", unix))]

mod common;

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ChildStdout, Stdio};

use common::{HOSTILE, Sandbox};
use serde_json::{Value, json};

struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    events: Vec<Value>,
}

impl Browser {
    /// Starts the browser that `CHROMIUM` names, or else `chromium`, with one blank tab.
    fn start(sandbox: &Sandbox) -> Self {
        let mut command = sandbox.command("sh");
        // Chromium reads commands from descriptor 3 and answers on 4.
        command.args(["-c", r#"exec "${CHROMIUM:-chromium}" "$@" 3<&0 4>&1 >/dev/null"#, "sh"]);
        command.args([
            "--headless",
            "--remote-debugging-pipe",
            "--user-data-dir=profile",
            "--disable-gpu",
            "--no-first-run",
        ]);
        command.args([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--disable-quic",
        ]);
        // Chromium's sandbox does not start under root.
        command.args((sandbox.path("").metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
        let mut process = command.stderr(Stdio::null()).spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser = Self { process, replies, session: None, calls: 0, events: Vec::new() };
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attached = browser
            .call("Target.attachToTarget", json!({"targetId": tab["targetId"], "flatten": true}));
        browser.session = Some(attached["sessionId"].clone());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    fn receive(&mut self) -> Value {
        let mut message = Vec::new();
        self.replies.read_until(0, &mut message).unwrap();
        assert_eq!(message.pop(), Some(0), "the browser did not start, or has ended");
        serde_json::from_slice(&message).unwrap()
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.calls += 1;
        let mut request = json!({"id": self.calls, "method": method, "params": params});
        if let Some(session) = &self.session {
            request["sessionId"] = session.clone();
        }
        write!(self.process.stdin.as_ref().unwrap(), "{request}\0").unwrap();
        loop {
            let message = self.receive();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].clone();
            }
            self.events.push(message);
        }
    }

    fn open(&mut self, url: &str) {
        self.events.clear();
        self.call("Page.navigate", json!({"url": url}));
        while !self.events.iter().any(|event| event["method"] == "Page.loadEventFired") {
            let event = self.receive();
            self.events.push(event);
        }
    }

    fn evaluate(&mut self, script: &str) -> Value {
        self.call("Runtime.evaluate", json!({"expression": script, "returnByValue": true}))["result"]["value"].clone()
    }

    fn visible_steps(&mut self) -> Value {
        self.evaluate("[...document.querySelectorAll('.step')].filter(step => step.checkVisibility()).map(step => step.id)")
    }

    /// Scrolls to the first element that `selector` matches, and gives its centre.
    fn centre(&mut self, selector: &str) -> Value {
        self.evaluate(&format!(
            "{{ const e = document.querySelector('{selector}'); e.scrollIntoView({{block: 'center'}}); const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2] }}"
        ))
    }

    /// Points at an element, and gives the text of everything that is then highlighted.
    fn point_at(&mut self, selector: &str) -> Value {
        let centre = self.centre(selector);
        self.call(
            "Input.dispatchMouseEvent",
            json!({"type": "mouseMoved", "x": centre[0], "y": centre[1]}),
        );
        self.evaluate("[...document.querySelectorAll('.lit')].map(e => e.textContent)")
    }

    fn click(&mut self, id: &str) {
        let centre = self.centre(&format!("#{id}"));
        for kind in ["mousePressed", "mouseReleased"] {
            self.call("Input.dispatchMouseEvent", json!({"type": kind, "x": centre[0], "y": centre[1], "button": "left", "clickCount": 1}));
        }
    }

    fn press(&mut self, key: &str) {
        self.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key}));
    }

    /// Checks that since `url` was opened nothing else was requested, and the console stayed empty.
    fn assert_quiet(&self, url: &str) {
        for event in &self.events {
            match event["method"].as_str().unwrap() {
                "Network.requestWillBeSent" => assert_eq!(event["params"]["request"]["url"], url),
                "Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded" => {
                    panic!("{event}")
                }
                _ => {}
            }
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // The browser ends when its pipe closes.
        drop(self.process.stdin.take());
        let _ = self.process.wait();
    }
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_offline_and_without_errors() {
    let sandbox = Sandbox::new();
    sandbox
        .write("hostile.tmb", HOSTILE)
        .output("explain hostile.tmb --effort fast -o hostile.html");
    sandbox.output("explain paper.tmb --method paper -o paper.html");
    let [paper, hostile] = ["paper.html", "hostile.html"]
        .map(|name| format!("file://{}", sandbox.path(name).display()));
    let mut browser = Browser::start(&sandbox);

    browser.open(&paper);
    let count = browser.evaluate("document.querySelectorAll('.step').length").as_u64().unwrap();
    assert_eq!((count, browser.visible_steps()), (15, json!(["step-1"])));
    for number in 2..=count {
        if number % 2 == 0 {
            browser.click("next")
        } else {
            browser.press("ArrowRight")
        }
        assert_eq!(browser.visible_steps(), json!([format!("step-{number}")]));
        assert_eq!(
            browser.evaluate(
                "document.querySelector('.current .changed math').getBoundingClientRect().width > 0"
            ),
            true
        );
    }
    assert_eq!(browser.evaluate("document.getElementById('next').disabled"), true);
    browser.press("ArrowLeft");
    browser.click("previous");
    assert_eq!(browser.visible_steps(), json!(["step-13"]));

    let font_size = |selector: &str| {
        format!("parseFloat(getComputedStyle(document.querySelector('{selector}')).fontSize)")
    };
    let answer_leads = format!("{} > 1.4 * {}", font_size("#answer math"), font_size("#verdict"));
    assert_eq!(browser.evaluate(&answer_leads), true);

    let background = "getComputedStyle(document.body).backgroundColor";
    let light = browser.evaluate(background);
    browser.call(
        "Emulation.setEmulatedMedia",
        json!({"features": [{"name": "prefers-color-scheme", "value": "dark"}]}),
    );
    assert_ne!(browser.evaluate(background), light);
    browser.call(
        "Emulation.setDeviceMetricsOverride",
        json!({"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": false}),
    );
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
    browser.call("Emulation.setEmulatedMedia", json!({"media": "print"}));
    assert_eq!(browser.visible_steps().as_array().unwrap().len() as u64, count);
    browser.assert_quiet(&paper);

    browser.open(&hostile);
    let names =
        browser.evaluate("[...document.querySelectorAll('#result mi')].map(mi => mi.textContent)");
    assert!(
        ["<script>", "a\"b", "\\end"]
            .iter()
            .all(|&name| names.as_array().unwrap().contains(&name.into())),
        "{names}"
    );
    assert_eq!(browser.evaluate("document.scripts.length"), 1);
    browser.assert_quiet(&hostile);
}

#[test]
#[ignore = "needs Chromium"]
fn pointing_at_a_name_lights_its_definition_and_its_uses() {
    let sandbox = Sandbox::new();
    sandbox.write("twice.rte", "Top = f(g(x) .x a, x) .x h(b) + k(Rest)  Rest = b + f(Rest, Top)");
    sandbox.output("explain twice.rte --method paper -o page.html");
    let url = format!("file://{}", sandbox.path("page.html").display());
    let mut browser = Browser::start(&sandbox);
    browser.open(&url);

    assert_eq!(browser.point_at("#step-1 .placeholder"), json!(["x", "·xa", "·x"]));
    assert_eq!(
        browser.point_at("#step-1 .equation > span > span:last-of-type .product"),
        json!(["x", "·xh(b)", "·x"])
    );
    assert_eq!(
        browser.point_at("#step-1 .equation + .equation .variable"),
        json!(["Rest", "Rest=b+f(Rest,Top)", "Rest", "Rest"])
    );
    assert_eq!(browser.point_at("h1"), json!([]));
    browser.assert_quiet(&url);
}
