//! The archive on a real old system: Debian 11, with Linux 5.10, glibc 2.31 and g++ 9.3.

use std::path::Path;
use std::process::Command;

use crate::checkers::{TESTLIB, checker};
use crate::fixture::{ANSWER, Fixture, Transcript, program, right, wrong};

const CHECKER: &str = "checker = { source = 'check.cpp', protocol = 'testlib' }";

/// The machine's first process.
const INIT: &str = r#"#!/bin/sh
export PATH=/usr/bin:/bin:/usr/sbin:/sbin
mount -t proc proc /proc
# The system has no `ip`. This is SIOCSIFFLAGS, to bring the loopback interface up.
perl -e 'socket(S, 2, 2, 0); ioctl(S, 0x8914, $flags = pack("a16 s x22", "lo", 1)) or die'
chown -R 1000:1000 /home/coach
setpriv --reuid=1000 --regid=1000 --clear-groups env HOME=/home/coach sh /home/coach/lesson 2>&1
echo o >/proc/sysrq-trigger
sleep 60
"#;

const LESSON: &str = r#"cd && tar xzf route.tar.gz && PATH=$(echo ~/route-*/bin):$PATH
echo "user $(id -u) on $(uname -r) with g++ $(g++ -dumpversion)"
judge doctor; echo "doctor: $?"
judge contest class --out out; echo "contest: $?"
for id in $(ls class); do echo "$id: $(grep -ho '"verdict": *"[A-Z]*"' out/records/${id}sum-* | cut -d'"' -f4)."; done
judge run class/thief/sum.cpp --no-sandbox; echo "unconfined thief: $?"
judge export hydro --problem checked --out hydro.zip; echo "checker: $?"
judge export kattis --problem newer --out kattis; echo "kattis: $?"
judge run class/right/sum.cpp --problem newer --std c++20; echo "newer standards: $?"
printf '2 1 0 0 0\n1 2 0 7\n' | solver; datagen --version
bash exam-day
"#;

/// The coach starts an exam, and a pupil hands in one source. Bash itself speaks HTTP, as there is no curl.
const EXAM_DAY: &str = r#"judge serve exam --listen 127.0.0.1:8000 >addresses &
for second in $(seq 120); do [ -s addresses ] || sleep 1; done
# ask METHOD PATH COOKIE [FORM]
ask() {
    exec 3<>/dev/tcp/127.0.0.1/8000
    printf '%s %s HTTP/1.1\r\nHost: lab\r\nCookie: %s\r\nContent-Length: %s\r\n' "$1" "$2" "$3" ${#4} >&3
    printf 'Content-Type: application/x-www-form-urlencoded\r\n\r\n%s' "$4" >&3
    cat <&3
}
cookie() { sed -n 's/^set-cookie: \([^;]*\).*/\1/p'; }
coach=$(ask GET "$(grep -om1 '/coach.*' addresses)" | cookie)
code=$(ask GET /coach/slips "$coach" | sed -n 's/.*"code">\(........\).*/\1/p')
pupil=$(ask POST /sign-in "" "id=S01&code=$code" | cookie)
echo "start: $(ask POST /coach/start "$coach" minutes=60 | sed -n 1p)"
text=$(od -An -v -tx1 class/right/sum.cpp | tr -d '\n' | tr ' ' %)
echo "hand in: $(ask POST /hand-in/sum "$pupil" "name=sum.cpp&text=$text" | sed -n 1p)"
for second in $(seq 300); do ask GET / "$pupil" | grep -o 'Samples passed: . of .' && break; sleep 1; done
cmp class/right/sum.cpp exam/sources/S01/sum/sum.cpp; echo "stored: $?"
kill $!
"#;

#[test]
#[ignore = "needs root, debootstrap with a mirror, and QEMU"]
fn an_ordinary_user_judges_a_class_from_the_archive_under_linux_5_10() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let system = root.join("target/peers/bullseye");
    Transcript::of(Command::new("bash").arg(root.join(".ci/old-linux")).arg(&system)).exits(0);
    let archive = Transcript::of(Command::new("bash").arg(root.join("dist/archive")));

    let fixture = Fixture::new();
    let shell =
        |line: &str| Transcript::of(fixture.tool("sh").args(["-ec", line]).arg(&system).arg(root));
    shell(
        r#"cp -a "$0" disk; mkdir -p disk/home/coach/ours; cd disk/home/coach
        cp "$1"/validator.cpp "$1"/submissions/*/*.cpp ours"#,
    )
    .exits(0);
    let home = |name: &str, text: &str| fixture.write(format!("disk/home/coach/{name}"), text);
    std::fs::copy(root.join(archive.exits(0).stdout.trim()), home("route.tar.gz", "")).unwrap();
    fixture.write("disk/init", INIT);
    home("lesson", LESSON);
    home("exam-day", EXAM_DAY);
    home("exam/contest.toml", "format = 1\ntasks = ['sum']\nroster = 'names.csv'\n");
    home("exam/names.csv", "ID,name\nS01,甲\n");
    home("exam/sum/data/samples/sum1.in", "4 5\n");
    home("exam/sum/data/samples/sum1.ans", "9\n");
    let problem = "format = 1\nname = 'sum'\nsubtask = [{ points = [1], marks = 100 }]
        limits = { time_ms = 8000, memory_mib = 64, output_kib = 64, compile_time_ms = 300000 }\n";
    for (folder, keys) in [(".", ""), ("checked", CHECKER), ("newer", CHECKER), ("exam/sum", "")] {
        home(&format!("{folder}/problem.toml"), &format!("{problem}{keys}"));
        home(&format!("{folder}/data/sum1.in"), "1 2\n");
        home(&format!("{folder}/data/sum1.ans"), "3\n");
    }
    home("checked/check.cpp", &checker(TESTLIB));
    home(
        "newer/check.cpp",
        &checker(&format!("static_assert(__cplusplus > 201703L, \"\"); {TESTLIB}")),
    );
    home(
        "ours/tokens.cpp",
        &format!(
            "const double TOLERANCE = 0; const bool BY_LINE = 0, AS_DIFF = 0, ABSOLUTE_ONLY = 0, EXACT_INTEGERS = 0;\n{}",
            include_str!("../../src/formats/export/compare_tokens.cpp")
        ),
    );
    let theft = r#"if (FILE *file = fopen("/home/coach/data/sum1.ans", "r")) putchar(getc(file));"#;
    let class = [
        ("right", right(), "AC"),
        ("wrong", wrong(), "WA"),
        ("slow", program("", "for (volatile int i = 0;; i = 1) {}"), "TLE"),
        (
            "large",
            program(
                "",
                &format!(
                    "for (int i = 0; i < 99; i++) *(volatile char *)memset(malloc(1 << 20), 1, 1 << 20) = 2; {ANSWER}"
                ),
            ),
            "MLE",
        ),
        ("crash", program("", "abort();"), "RE"),
        ("flood", program("", r#"for (int i = 0; i < 99999; i++) puts("flood");"#), "OLE"),
        ("typo", "(".to_owned(), "CE"),
        ("thief", program("", theft), "WA"),
    ];
    class.iter().for_each(|(id, source, _)| _ = home(&format!("class/{id}/sum.cpp"), source));

    // Its compiler needs no emulation for these.
    shell("chroot disk sh -c 'g++ -std=c++14 -w -fsyntax-only /home/coach/ours/*.cpp'").exits(0);
    let console = shell(
        r#"chmod +x disk/init; mke2fs -q -t ext4 -d disk disk.img 2G
        timeout 1500 qemu-system-x86_64 -accel tcg -nic none -m 1536 -nographic -no-reboot \
            -kernel disk/boot/vmlinuz-* -initrd disk/boot/initrd.img-* -drive file=disk.img,format=raw,if=virtio \
            -append "root=/dev/vda rw console=ttyS0 quiet panic=-1 init=/init TERM=dumb NO_COLOR=1""#,
    );
    console
        .exits(0)
        .prints("user 1000 on 5.10.")
        .prints("with g++ 9")
        .prints("namespaces, and seccomp with tracing");
    for step in ["doctor", "contest", "unconfined thief", "checker", "kattis", "newer standards"] {
        console.prints(&format!("{step}: 0"));
    }
    class.iter().for_each(|(id, _, verdict)| _ = console.prints(&format!("{id}: {verdict}.")));
    console.prints("\n7\r\ndatagen ");
    console.prints("hand in: HTTP/1.1 303").prints("Samples passed: 1 of 1").prints("stored: 0");
    assert!(!console.stdout.contains("could not be tried"), "{}", console.stdout);
}
