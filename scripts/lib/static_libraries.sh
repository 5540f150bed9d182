# Builds the libraries that the released files link to, from Debian's source packages.

sources=${STOCKADE_SOURCES:-$root/build/sources}

# A source package, and its CMake options. Each needs only those above it.
static_libraries=(
  "zlib"
  "fmtlib -DFMT_TEST=OFF -DFMT_DOC=OFF"
  "highway -DBUILD_TESTING=OFF -DHWY_ENABLE_CONTRIB=OFF -DHWY_ENABLE_EXAMPLES=OFF -DHWY_ENABLE_TESTS=OFF"
  "onetbb -DTBB_TEST=OFF -DTBB_STRICT=OFF -DTBB_ENABLE_IPO=OFF -DTBBMALLOC_BUILD=OFF"
  "expat -DEXPAT_SHARED_LIBS=OFF -DEXPAT_BUILD_TOOLS=OFF -DEXPAT_BUILD_EXAMPLES=OFF
    -DEXPAT_BUILD_TESTS=OFF -DEXPAT_BUILD_DOCS=OFF -DEXPAT_DTD=OFF"
  "uchardet -DBUILD_BINARY=OFF"
  "utf8proc"
  "libzip -DBUILD_TOOLS=OFF -DBUILD_REGRESS=OFF -DBUILD_EXAMPLES=OFF -DBUILD_DOC=OFF
    -DENABLE_BZIP2=OFF -DENABLE_LZMA=OFF -DENABLE_COMMONCRYPTO=OFF -DENABLE_GNUTLS=OFF
    -DENABLE_MBEDTLS=OFF -DENABLE_OPENSSL=OFF -DENABLE_WINDOWS_CRYPTO=OFF"
  "libxlsxwriter -DUSE_NO_MD5=ON"
)
# A Debian package that has only headers, and what it puts in /usr/include.
header_libraries=(
  "libboost1.74-dev boost"
  "libcli11-dev CLI"
  "libdragonbox-dev dragonbox-1.1.3"
  "nlohmann-json3-dev nlohmann"
  "libpcg-cpp-dev pcg_random.hpp pcg_extras.hpp pcg_uint128.hpp"
)

# With lists of its own, so that it needs no root and leaves the machine's as they are.
source_apt() {
  apt-get -qq -o Dir::Etc::SourceList="$sources/apt/list" -o Dir::Etc::SourceParts=/dev/null \
    -o Dir::State::Lists="$sources/apt/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= \
    -o APT::Sandbox::User="$(id -un)" "$@" </dev/null >&2
}

list_source_packages() {
  [[ ! -f $sources/apt/listed ]] || return 0
  mkdir -p "$sources/apt/lists/partial"
  # shellcheck disable=SC2016
  apt-get indextargets --format '$(ORIGIN)|deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' |
    sed -n 's/^Debian|//p' | sort -u >"$sources/apt/list"
  [[ -s $sources/apt/list ]] || fail "apt knows no Debian archive: run apt-get update"
  source_apt update || say "Not all lists of source packages could be had; going on with the rest"
  touch "$sources/apt/listed"
}

# fetch_source PACKAGE: unpacks it as $sources/PACKAGE.
fetch_source() {
  [[ ! -d $sources/$1 ]] || return 0
  list_source_packages
  local download=$sources/apt/$1 suite
  suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  mkdir -p "$download"
  if ! (cd "$download" && source_apt source --download-only "$1") 2>/dev/null; then
    say "The newest source of $1 cannot be had, so that of $suite is used, without later fixes."
    rm -f "$download"/*
    (cd "$download" && source_apt source --download-only "$1/$suite")
  fi
  dpkg-source --no-check --extract "$download"/*.dsc "$download/tree" >/dev/null
  mv "$download/tree" "$sources/$1"
}

# build_library TARGET PACKAGE [OPTION...]: installs it in $STOCKADE_PREFIX.
build_library() {
  local target=$1 name=$2 project=$sources/$2
  local folder=$STOCKADE_PREFIX/build/$name
  [[ $(cat "$folder/built" 2>/dev/null) != "$*" ]] || return 0
  fetch_source "$name"
  say "Building $name for $target"
  [[ $name != expat ]] || project=$project/expat
  [[ $name != zlib ]] || project=$root/cmake/release/zlib
  mkdir -p "$folder"
  {
    cmake -S "$project" -B "$folder" -G Ninja --toolchain "$root/cmake/release/$target.cmake" \
      -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF -DCMAKE_INSTALL_LIBDIR=lib \
      -DCMAKE_INSTALL_PREFIX="$STOCKADE_PREFIX" -DSOURCE_PACKAGE="$sources/$name" "${@:3}" &&
      cmake --build "$folder" -j "$jobs" --target install
  } &>"$folder/log" || fail "$name did not build:"$'\n'"$(tail -30 "$folder/log")"
  echo "$*" >"$folder/built"
}

# build_libraries TARGET
build_libraries() {
  local library words
  mkdir -p "$STOCKADE_PREFIX/include"
  for library in "${header_libraries[@]}"; do
    read -ra words <<<"$library"
    for name in "${words[@]:1}"; do ln -sfn "/usr/include/$name" "$STOCKADE_PREFIX/include/$name"; done
  done
  for library in "${static_libraries[@]}"; do
    read -ra words <<<"${library//$'\n'/}"
    build_library "$1" "${words[@]}"
  done
  # Only these headers are needed of Highway's extras, whose sorting takes minutes to compile.
  ln -sfn "$sources/highway/hwy/contrib" "$STOCKADE_PREFIX/include/hwy/contrib"
}
