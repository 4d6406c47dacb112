//! The drawing thread's time per frame, while the run plays at top speed and the N slider is dragged.
//! It plays `amended`, or the problem that its argument names. It prints one line of JSON for `benches/run.py`.

use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use llp_tower::internal::Headless;
use serde_json::{Value, json};

const FRAME: Duration = Duration::from_micros(16_667);
const FRAMES: usize = 1800;

fn main() -> Result<(), String> {
    let problem = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let mut window = Headless::playing(problem.as_deref().unwrap_or("amended"))?;
    let (mut cpu, mut clock) = (Vec::new(), Vec::new());
    let mut tick = 0;
    for frame in 0..FRAMES {
        // Two seconds at 64, then two of dragging down to 4 and back.
        let from_the_turn = (frame % 240).abs_diff(180);
        let n = if from_the_turn > 60 { 64 } else { 4 + from_the_turn as u16 };
        let (began, began_cpu) = (Instant::now(), ThreadTime::now());
        tick = window.frame(n);
        cpu.push(began_cpu.elapsed());
        clock.push(began.elapsed());
        std::thread::sleep(FRAME.saturating_sub(began.elapsed()));
    }
    let answer = json!({ "cpu": milliseconds(cpu), "clock": milliseconds(clock), "ticks": tick });
    println!("{answer}");
    Ok(())
}

fn milliseconds(mut times: Vec<Duration>) -> Value {
    times.sort();
    let at = |percent: usize| times[(times.len() - 1) * percent / 100].as_secs_f64() * 1e3;
    json!({ "median": at(50), "p99": at(99), "max": at(100) })
}
