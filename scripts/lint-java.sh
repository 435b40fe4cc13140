#!/usr/bin/env bash
# Checks the JPA worker's format, style and compiler warnings. With --fix, formats it first.
set -euo pipefail
cd "$(dirname "$0")/.."

bin="${JAVA_HOME:+$JAVA_HOME/bin/}"
light=(-XX:+UseSerialGC -XX:TieredStopAtLevel=1)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

dependency() {
  IFS=: read -r group id version <<<"$1"
  echo "<dependency><groupId>$group</groupId><artifactId>$id</artifactId><version>$version</version></dependency>"
}

# Prints the class path of the GROUP:ID:VERSION arguments, from Maven's local repository.
class_path() {
  {
    echo '<project><modelVersion>4.0.0</modelVersion>'
    echo '<groupId>flushcheck</groupId><artifactId>lint</artifactId><version>1</version><dependencies>'
    for artifact in "$@"; do dependency "$artifact"; done
    echo '</dependencies></project>'
  } >"$scratch/pom.xml"
  MAVEN_OPTS="${MAVEN_OPTS:-${light[*]}}" mvn --batch-mode --quiet --file "$scratch/pom.xml" \
    org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath \
    -Dmdep.outputFile="$scratch/class-path" >&2 || return
  cat "$scratch/class-path"
}

sources=()
while IFS= read -r source; do sources+=("$source"); done < <(find adapters bench -name '*.java' | sort)

# These are the last releases of both tools that run on Java 17.
formatter=$(class_path com.google.googlejavaformat:google-java-format:1.28.0)
checkstyle=$(class_path com.puppycrawl.tools:checkstyle:12.3.1)
libraries=$(class_path jakarta.persistence:jakarta.persistence-api:3.2.0 com.google.code.gson:gson:2.15.0 \
  com.h2database:h2:2.3.232)

exports=()
for package in api code file parser tree util; do
  exports+=("--add-exports=jdk.compiler/com.sun.tools.javac.$package=ALL-UNNAMED")
done
mode=(--dry-run --set-exit-if-changed)
[ "${1:-}" != --fix ] || mode=(--replace)
"${bin}java" "${light[@]}" "${exports[@]}" -cp "$formatter" com.google.googlejavaformat.java.Main \
  "${mode[@]}" "${sources[@]}" || {
  echo 'These files are not formatted. Run scripts/lint-java.sh --fix' >&2
  exit 1
}

"${bin}java" "${light[@]}" -cp "$checkstyle" com.puppycrawl.tools.checkstyle.Main \
  -c scripts/lint-java.xml "${sources[@]}"
"${bin}javac" --release 17 -Xlint:all -Werror -proc:none -cp "$libraries" -d "$scratch/classes" "${sources[@]}"
echo "Checked ${#sources[@]} Java files."
