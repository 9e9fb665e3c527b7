# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Fetch packages with apt without changing the host. The package lists are
# private, so they are up to date, need no root, and can be those of another
# release or architecture. They live in ./apt until close_apt removes them.

# open_apt ARCH [SOURCE LINES]: without lines, use the host's sources
open_apt()
{
	mkdir -p apt/lists/partial apt/archives/partial
	cat >apt/options <<-END
		APT::Architecture "$1";
		APT::Architectures { "$1"; };
		APT::Install-Recommends "false";
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Acquire::Retries "3";
		Debug::NoLocking "true";
		Dir::Cache "$PWD/apt";
		Dir::State::Lists "$PWD/apt/lists";
		Dir::State::extended_states "$PWD/apt/extended_states";
		Dir::State::status "/dev/null";
		Dir::Cache::pkgcache "pkgcache.bin";
		#clear APT::Update::Post-Invoke;
		#clear APT::Update::Post-Invoke-Success;
	END
	if [ $# != 1 ]; then
		echo "$2" >apt/sources.list
		cat >>apt/options <<-END
			Dir::Etc::SourceList "$PWD/apt/sources.list";
			Dir::Etc::SourceParts "/dev/null";
			Dir::Etc::Preferences "/dev/null";
			Dir::Etc::PreferencesParts "/dev/null";
		END
	fi
	apt_options=(-c "$PWD/apt/options")
	private apt-get -qq update ||
		say "some package lists did not download; using the others"
}

close_apt()
{
	rm -r apt
	apt_options=()
}

# private apt-get|apt-cache ARGUMENT...: with the host's lists if none are open
apt_options=()
private()
{
	"$1" "${apt_options[@]}" "${@:2}"
}

# mirror LABEL: the host's address for the archive Debian or Debian-Security
mirror()
{
	# shellcheck disable=SC2016 # apt fills it in
	private apt-get indextargets --format '$(REPO_URI)' \
		'Origin: Debian' "Label: $1" | sed -n 1p
}

# debian_sources CODENAME [SUITE...]: the source lines of that release with its
# security updates, and of further suites, on the mirrors that the host uses
debian_sources()
(
	local main security suite
	local deb='deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]'

	# A fresh container has no lists yet that would say whose a source is.
	if [ -z "$(mirror Debian)" ]; then
		cd "$(mktemp -d)" || exit
		trap 'rm -r "$PWD"' EXIT
		open_apt "$(dpkg --print-architecture)" >&2
	fi
	main=$(mirror Debian)
	security=$(mirror Debian-Security)
	[ -n "$main" ] || die "this needs packages of Debian $1," \
		"but none of the host's apt sources is a Debian mirror"

	for suite; do
		echo "$deb $main $suite main"
	done
	[ -z "$security" ] || echo "$deb $security $1-security main"
)

# open_debian ARCH CODENAME [SUITE...]
open_debian()
{
	local sources

	sources=$(debian_sources "${@:2}")
	open_apt "$1" "$sources"
}

available()
{
	[ -n "$(private apt-cache madison "$1")" ]
}

# depends PACKAGE PATTERN: what PACKAGE depends on, as far as it matches
depends()
{
	private apt-cache depends "$1" 2>/dev/null |
		awk '/Depends:/ { gsub(/[<>]/, ""); print $2 }' |
		grep -E "$2" || true
}

# extract DEB...: into the current directory, with /usr merged. The packages are
# never installed, since they would change how the host boots or start daemons.
extract()
{
	local name

	for name in bin lib lib64 sbin; do
		mkdir -p "usr/$name"
		[ -e "$name" ] || ln -s "usr/$name" "$name"
	done
	for name; do
		dpkg --fsys-tarfile "$name" |
			tar -x --keep-directory-symlink --no-same-owner
		rm "$name"
	done
}

# unpack PACKAGE...
unpack()
{
	private apt-get -qq download "$@"
	extract ./*.deb
}

# unpack_with_dependencies PACKAGE...: absolute links are made to stay inside
unpack_with_dependencies()
{
	local link target

	private apt-get -qq --download-only install "$@"
	extract apt/archives/*.deb
	find usr -lname '/*' -printf '%p\t%l\n' |
		while IFS=$'\t' read -r link target; do
			ln -sfn "$PWD$target" "$link"
		done
}

# kernel_packages RELEASE: the packages with the image, the modules and the
# headers. This fails if the archive lacks one of them.
kernel_packages()
{
	local parts='^linux-(base-[0-9]|binary|modules|headers|kbuild|.*-headers)'
	local image=linux-image-$1 name names

	available "$image" || image+=-unsigned
	names="$image linux-headers-$1 $(depends "$image" "$parts")"
	names+=" $(depends "linux-headers-$1" "$parts")"
	for name in $names; do
		available "$name" || return 1
	done
	tr -s ' ' '\n' <<<"$names" | grep . | sort -u
}

# highest_release SERIES FLAVOUR: for example 6.12 and amd64; an empty SERIES
# is any. A metapackage would be no guide, since it can depend on packages that
# have left the archive.
highest_release()
{
	local release pattern="^linux-headers-\([0-9]*\.[0-9][^-]*\(-[0-9]*\)\?-$2\)$"

	for release in $(private apt-cache pkgnames "linux-headers-${1:+$1.}" |
		sed -n "s/$pattern/\1/p" | sort -rV); do
		if kernel_packages "$release" >/dev/null; then
			echo "$release"
			return
		fi
	done
	die "apt offers no Linux${1:+ $1} for $2 with both an image and headers"
}
