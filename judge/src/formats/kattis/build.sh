#!/bin/sh
cd "$(dirname "$0")" || exit 1
g++ -O2 -std=c++20 -o interactor interactor.cpp && g++ -O2 -std=c++20 -o checker checker.cpp
