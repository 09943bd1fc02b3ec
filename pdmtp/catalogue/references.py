"""The bibliography, and the works that a citation by author and year means."""

# ruff: noqa: E501
from __future__ import annotations

import re

# One line for each work, in alphabetical order. The key names every author.
# fmt: off
WORKS = {
    "Barber and Ramdas (2017)": "The p-filter: multilayer false discovery rate control for grouped hypotheses. Journal of the Royal Statistical Society B 79, 1247-1268.",
    "Bauer and Kieser (1999)": "Combining different phases in the development of medical treatments within a single trial. Statistics in Medicine 18, 1833-1848.",
    "Benjamini and Bogomolov (2014)": "Selective inference on multiple families of hypotheses. Journal of the Royal Statistical Society B 76, 297-318.",
    "Benjamini and Hochberg (1995)": "Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society B 57, 289-300.",
    "Benjamini and Liu (1999)": "A step-down multiple hypotheses testing procedure that controls the false discovery rate under independence. Journal of Statistical Planning and Inference 82, 163-170.",
    "Benjamini and Yekutieli (2001)": "The control of the false discovery rate in multiple testing under dependency. Annals of Statistics 29, 1165-1188.",
    "Benjamini and Yekutieli (2005)": "False discovery rate-adjusted multiple confidence intervals for selected parameters. Journal of the American Statistical Association 100, 71-81.",
    "Benjamini, Hechtlinger and Stark (2019)": "Confidence intervals for selected parameters. arXiv:1906.00505.",
    "Benjamini, Krieger and Yekutieli (2006)": "Adaptive linear step-up procedures that control the false discovery rate. Biometrika 93, 491-507.",
    "Birch (1964)": "The detection of partial association, I: the 2 x 2 case. Journal of the Royal Statistical Society B 26, 313-324.",
    "Boros and Prekopa (1989)": "Closed form two-sided bounds for probabilities that at least r and exactly r out of n events occur. Mathematics of Operations Research 14, 317-342.",
    "Bourgon, Gentleman and Huber (2010)": "Independent filtering increases detection power for high-throughput experiments. Proceedings of the National Academy of Sciences 107, 9546-9551.",
    "Bretz, Maurer, Brannath and Posch (2009)": "A graphical approach to sequentially rejective multiple test procedures. Statistics in Medicine 28, 586-604.",
    "Bretz, Posch, Glimm, Klinglmueller, Maurer and Rohmeyer (2011)": "Graphical approaches for multiple comparison procedures using weighted Bonferroni, Simes, or parametric tests. Biometrical Journal 53, 894-913.",
    "Brown (1975)": "A method for combining non-independent, one-sided tests of significance. Biometrics 31, 987-992.",
    "Cai and Sarkar (2008)": "Modified Simes' critical values under independence. Statistics and Probability Letters 78, 1362-1368.",
    "Clopper and Pearson (1934)": "The use of confidence or fiducial limits illustrated in the case of the binomial. Biometrika 26, 404-413.",
    "Dhar (1995)": "Extension of a negative multinomial model. Communications in Statistics - Theory and Methods 24, 39-57.",
    "Dmitrienko and Tamhane (2011)": "Mixtures of multiple testing procedures for gatekeeping applications in clinical trials. Statistics in Medicine 30, 1473-1488.",
    "Dmitrienko, Kordzakhia and Brechenmacher (2016)": "Mixture-based gatekeeping procedures for multiplicity problems with multiple sequences of hypotheses. Journal of Biopharmaceutical Statistics 26, 758-780.",
    "Dmitrienko, Kordzakhia and Tamhane (2011)": "Multistage and mixture parallel gatekeeping procedures in clinical trials. Journal of Biopharmaceutical Statistics 21, 726-747.",
    "Dmitrienko, Tamhane and Wiens (2008)": "General multistage gatekeeping procedures. Biometrical Journal 50, 667-677.",
    "Doehler (2018)": "A discrete modification of the Benjamini-Yekutieli procedure. Econometrics and Statistics 5, 137-147.",
    "Doehler, Durand and Roquain (2018)": "New FDR bounds for discrete and heterogeneous tests. Electronic Journal of Statistics 12, 1867-1900.",
    "Dunn (1961)": "Multiple comparisons among means. Journal of the American Statistical Association 56, 52-64.",
    "Dunnett (1955)": "A multiple comparison procedure for comparing several treatments with a control. Journal of the American Statistical Association 50, 1096-1121.",
    "Dunnett and Tamhane (1991)": "Step-down multiple tests for comparing treatments with a control in unbalanced one-way layouts. Statistics in Medicine 10, 939-947.",
    "Dunnett and Tamhane (1992)": "A step-up multiple test procedure. Journal of the American Statistical Association 87, 162-170.",
    "Evans, Waller and Davis (2001)": "Use of proportional reporting ratios (PRRs) for signal generation from spontaneous adverse drug reaction reports. Pharmacoepidemiology and Drug Safety 10, 483-486.",
    "Fisher (1932)": "Statistical Methods for Research Workers, 4th edition. Oliver and Boyd.",
    "Fisher (1935)": "The logic of inductive inference. Journal of the Royal Statistical Society 98, 39-82.",
    "Games and Howell (1976)": "Pairwise multiple comparison procedures with unequal N's and/or variances: a Monte Carlo study. Journal of Educational Statistics 1, 113-125.",
    "Genovese, Roeder and Wasserman (2006)": "False discovery control with p-value weighting. Biometrika 93, 509-524.",
    "Genz (1992)": "Numerical computation of multivariate normal probabilities. Journal of Computational and Graphical Statistics 1, 141-149.",
    "Genz and Kwong (2000)": "Numerical evaluation of singular multivariate normal distributions. Journal of Statistical Computation and Simulation 68, 1-21.",
    "Goeman and Solari (2011)": "Multiple testing for exploratory research. Statistical Science 26, 584-597.",
    "Goeman, Meijer, Krebs and Solari (2019)": "Simultaneous control of all false discovery proportions in large-scale multiple hypothesis testing. Biometrika 106, 841-856.",
    "Green and Silverman (1994)": "Nonparametric Regression and Generalized Linear Models. Chapman and Hall.",
    "Guilbaud (2008)": "Simultaneous confidence regions corresponding to Holm's step-down procedure and other closed-testing procedures. Biometrical Journal 50, 678-692.",
    "Guo and Romano (2007)": "A generalized Sidak-Holm procedure and control of generalized error rates under independence. Statistical Applications in Genetics and Molecular Biology 6, article 3.",
    "Hayter (1984)": "A proof of the conjecture that the Tukey-Kramer multiple comparisons procedure is conservative. Annals of Statistics 12, 61-75.",
    "Heller, Manduchi, Grant and Ewens (2009)": "A flexible two-stage procedure for identifying gene sets that are differentially expressed. Bioinformatics 25, 1019-1025.",
    "Hochberg (1988)": "A sharper Bonferroni procedure for multiple tests of significance. Biometrika 75, 800-802.",
    "Hochberg and Tamhane (1987)": "Multiple Comparison Procedures. Wiley.",
    "Holland and Copenhaver (1987)": "An improved sequentially rejective Bonferroni test procedure. Biometrics 43, 417-423.",
    "Holm (1979)": "A simple sequentially rejective multiple test procedure. Scandinavian Journal of Statistics 6, 65-70.",
    "Hommel (1988)": "A stagewise rejective multiple test procedure based on a modified Bonferroni test. Biometrika 75, 383-386.",
    "Hommel and Krummenauer (1998)": "Improvements and modifications of Tarone's multiple test procedure for discrete data. Biometrics 54, 673-681.",
    "Hothorn, Bretz and Westfall (2008)": "Simultaneous inference in general parametric models. Biometrical Journal 50, 346-363.",
    "Hu, Zhao and Zhou (2010)": "False discovery rate control with groups. Journal of the American Statistical Association 105, 1215-1227.",
    "Huang, Zalkikar and Tiwari (2011)": "A likelihood ratio test based method for signal detection with application to FDA's drug safety data. Journal of the American Statistical Association 106, 1230-1241.",
    "Hunter (1976)": "An upper bound for the probability of a union. Journal of Applied Probability 13, 597-603.",
    "Hwang, Shih and De Cani (1990)": "Group sequential designs using a family of type I error probability spending functions. Statistics in Medicine 9, 1439-1445.",
    "Ignatiadis and Huber (2021)": "Covariate powered cross-weighted multiple testing. Journal of the Royal Statistical Society B 83, 720-751.",
    "Korn, Troendle, McShane and Simon (2004)": "Controlling the number of false discoveries: application to high-dimensional genomic data. Journal of Statistical Planning and Inference 124, 379-398.",
    "Kost and McDermott (2002)": "Combining dependent p-values. Statistics and Probability Letters 60, 183-190.",
    "Kramer (1956)": "Extension of multiple range tests to group means with unequal numbers of replications. Biometrics 12, 307-310.",
    "Lan and DeMets (1983)": "Discrete sequential boundaries for clinical trials. Biometrika 70, 659-663.",
    "Lehmann and Romano (2005)": "Generalizations of the familywise error rate. Annals of Statistics 33, 1138-1154.",
    "Liu and Xie (2020)": "Cauchy combination test: a powerful test with analytic p-value calculation under arbitrary dependency structures. Journal of the American Statistical Association 115, 393-402.",
    "Marcus, Peritz and Gabriel (1976)": "On closed testing procedures with special reference to ordered analysis of variance. Biometrika 63, 655-660.",
    "Mantel and Haenszel (1959)": "Statistical aspects of the analysis of data from retrospective studies of disease. Journal of the National Cancer Institute 22, 719-748.",
    "Maurer and Bretz (2013)": "Multiple testing in group sequential trials using graphical approaches. Statistics in Biopharmaceutical Research 5, 311-320.",
    "Maurer, Hothorn and Lehmacher (1995)": "Multiple comparisons in drug clinical trials and preclinical assays: a-priori ordered hypotheses. Biometrie in der chemisch-pharmazeutischen Industrie 6, 3-18.",
    "Mehrotra and Adewale (2012)": "Flagging clinical adverse experiences: reducing false discoveries without materially compromising power for detecting true signals. Statistics in Medicine 31, 1918-1930.",
    "Mehrotra and Heyse (2004)": "Use of the false discovery rate for evaluating clinical safety data. Statistical Methods in Medical Research 13, 227-238.",
    "Meijer, Krebs and Goeman (2019)": "Hommel's procedure in linear time. Biometrical Journal 61, 73-82.",
    "Meinshausen (2008)": "Hierarchical testing of variable importance. Biometrika 95, 265-278.",
    "Miettinen and Nurminen (1985)": "Comparative analysis of two rates. Statistics in Medicine 4, 213-226.",
    "Noren, Hopstadius and Bate (2013)": "Shrinkage observed-to-expected ratios for robust and transparent large-scale pattern discovery. Statistical Methods in Medical Research 22, 57-69.",
    "O'Brien and Fleming (1979)": "A multiple testing procedure for clinical trials. Biometrics 35, 549-556.",
    "Phipson and Smyth (2010)": "Permutation p-values should never be zero: calculating exact p-values when permutations are randomly drawn. Statistical Applications in Genetics and Molecular Biology 9, article 39.",
    "Piepho (2004)": "An algorithm for a letter-based representation of all-pairwise comparisons. Journal of Computational and Graphical Statistics 13, 456-466.",
    "Pocock (1977)": "Group sequential methods in the design and analysis of clinical trials. Biometrika 64, 191-199.",
    "Przyborowski and Wilenski (1940)": "Homogeneity of results in testing samples from Poisson series. Biometrika 31, 313-323.",
    "Pearson (1900)": "On the criterion that a given system of deviations from the probable in the case of a correlated system of variables is such that it can be reasonably supposed to have arisen from random sampling. Philosophical Magazine 50, 157-175.",
    "Rom (1990)": "A sequentially rejective test procedure based on a modified Bonferroni inequality. Biometrika 77, 663-665.",
    "Roth (1999)": "Multiple comparison procedures for discrete test statistics. Journal of Statistical Planning and Inference 82, 101-117.",
    "Rothman, Lanes and Sacks (2004)": "The reporting odds ratio and its advantages over the proportional reporting ratio. Pharmacoepidemiology and Drug Safety 13, 519-523.",
    "Sarkar (2008)": "Generalizing Simes' test and Hochberg's stepup procedure. Annals of Statistics 36, 337-363.",
    "Seneta and Chen (2005)": "Simple stepwise tests of hypotheses and multiple comparisons. International Statistical Review 73, 21-34.",
    "Shaffer (1986)": "Modified sequentially rejective multiple test procedures. Journal of the American Statistical Association 81, 826-831.",
    "Sidak (1967)": "Rectangular confidence regions for the means of multivariate normal distributions. Journal of the American Statistical Association 62, 626-633.",
    "Simes (1986)": "An improved Bonferroni procedure for multiple tests of significance. Biometrika 73, 751-754.",
    "Storey (2002)": "A direct approach to false discovery rates. Journal of the Royal Statistical Society B 64, 479-498.",
    "Storey and Tibshirani (2003)": "Statistical significance for genomewide studies. Proceedings of the National Academy of Sciences 100, 9440-9445.",
    "Storey, Taylor and Siegmund (2004)": "Strong control, conservative point estimation and simultaneous conservative consistency of false discovery rates: a unified approach. Journal of the Royal Statistical Society B 66, 187-205.",
    "Strassburger and Bretz (2008)": "Compatible simultaneous lower confidence bounds for the Holm procedure and other Bonferroni-based closed tests. Statistics in Medicine 27, 4914-4927.",
    "Tamhane, Liu and Dunnett (1998)": "A generalized step-up-down multiple test procedure. Canadian Journal of Statistics 26, 353-363.",
    "Student (1908)": "The probable error of a mean. Biometrika 6, 1-25.",
    "Tarone (1990)": "A modified Bonferroni method for discrete data. Biometrics 46, 515-522.",
    "Tukey (1953)": "The Problem of Multiple Comparisons. Manuscript, Princeton University.",
    "Van den Berge, Soneson, Robinson and Clement (2017)": "stageR: a general stage-wise method for controlling the gene-level false discovery rate in differential expression and differential transcript usage. Genome Biology 18, 151.",
    "Webb and Petitjean (2016)": "A multiple test correction for streams and cascades of statistical hypothesis tests. Proceedings of the ACM SIGKDD Conference on Knowledge Discovery and Data Mining, 1255-1264.",
    "Webb and van der Laan (2017)": "arXiv:1702.04025.",
    "Weinstein, Fithian and Benjamini (2013)": "Selection adjusted confidence intervals with more power to determine the sign. Journal of the American Statistical Association 108, 165-176.",
    "Welch (1947)": "The generalization of 'Student's' problem when several different population variances are involved. Biometrika 34, 28-35.",
    "Westfall and Young (1993)": "Resampling-Based Multiple Testing: Examples and Methods for p-Value Adjustment. Wiley.",
    "Wiens (2003)": "A fixed sequence Bonferroni procedure for testing multiple endpoints. Pharmaceutical Statistics 2, 211-215.",
    "Yang (2009)": "New Step Down Procedures for Control of the Familywise Error Rate. Dissertation, Temple University.",
    "Yu (2018)": "FWER Controlling Procedures in Simultaneous and Selective Inference. Dissertation, New Jersey Institute of Technology.",
    "Zhang (2019)": "Topics on High Dimensional Selective Inference. Dissertation, New Jersey Institute of Technology.",
    "Zhu (2017)": "Topics on Multiple Hypotheses Testing and Generalized Linear Model. Dissertation, New Jersey Institute of Technology.",
}
# fmt: on

_YEAR = r"(?:1[89]|20)\d\d[a-z]?"
_CITATION = re.compile(rf"(.+?) \(({_YEAR}(?:, {_YEAR})*)\)")


def cited(source: str) -> list[str]:
    """The works that a source cites, as keys of `WORKS`.

    Citations are separated by semicolons, and may end with a place in the work. One that fits
    no work, or several, is returned as it is written.

    Examples
    --------
    >>> cited("Heller et al. (2009); Yu (2018), Definition 2")
    ['Heller, Manduchi, Grant and Ewens (2009)', 'Yu (2018)']
    """
    keys = []
    for citation in map(str.strip, source.split(";")):
        if match := _CITATION.match(citation):
            keys += [_key(match[1], year) for year in match[2].split(", ")]
            citation = citation[match.end() :]
        if re.search(rf"\b{_YEAR}\b", citation):
            keys.append(citation)
    return list(dict.fromkeys(keys))


def _key(authors: str, year: str) -> str:
    if authors.endswith(" et al."):
        first = authors.removesuffix(" et al.")
        fits = [key for key in WORKS if key.startswith(f"{first}, ") and key.endswith(f"({year})")]
        if len(fits) == 1:
            return fits[0]
    return f"{authors} ({year})"


def reference(key: str) -> str:
    """A work's entry in a list of references."""
    return f"{key}. {WORKS.get(key, '')}".rstrip()
