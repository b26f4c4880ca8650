"""The SPDX identifiers that the compiler accepts as the `license` of a package."""

from typecheck_build.hints import Final

_IDENTIFIERS: Final = """
0BSD AAL AFL-1.1 AFL-1.2 AFL-2.0 AFL-2.1 AFL-3.0 AGPL-3.0 Apache-1.1 Apache-2.0 APL-1.0 APSL-1.0
APSL-1.1 APSL-1.2 APSL-2.0 Artistic-1.0 Artistic-1.0-cl8 Artistic-1.0-Perl Artistic-2.0
BSD-2-Clause BSD-3-Clause BSL-1.0 CATOSL-1.1 CDDL-1.0 CECILL-2.1 CNRI-Python CPAL-1.0 CPL-1.0
CUA-OPL-1.0 ECL-1.0 ECL-2.0 EFL-1.0 EFL-2.0 Entessa EPL-1.0 EUDatagrid EUPL-1.1 Fair Frameworx-1.0
GPL-2.0 GPL-3.0 HPND Intel IPA IPL-1.0 ISC LGPL-2.0 LGPL-2.1 LGPL-3.0 LiLiQ-P-1.1 LiLiQ-R-1.1
LiLiQ-Rplus-1.1 LPL-1.0 LPL-1.02 LPPL-1.3c MirOS MIT Motosoto MPL-1.0 MPL-1.1 MPL-2.0
MPL-2.0-no-copyleft-exception MS-PL MS-RL Multics NASA-1.3 Naumen NCSA NGPL Nokia NPOSL-3.0 NTP
OCLC-2.0 OFL-1.1 OGTSL OSET-PL-2.1 OSL-1.0 OSL-2.0 OSL-2.1 OSL-3.0 PHP-3.0 PostgreSQL Python-2.0
QPL-1.0 RPL-1.1 RPL-1.5 RPSL-1.0 RSCPL SimPL-2.0 SISSL Sleepycat SPL-1.0 UPL-1.0 VSL-1.0 W3C
Watcom-1.0 Xnet Zlib ZPL-2.0
"""
LICENSES: Final = frozenset(_IDENTIFIERS.split())
